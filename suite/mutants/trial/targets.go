package main

import (
	"crypto"
	"crypto/rsa"
	"crypto/x509"
	"encoding/xml"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/wssconform/wssconform/internal/responder"
	"github.com/wssconform/wssconform/internal/testbindings"
	"github.com/wssconform/wssconform/internal/testkeys"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// A target is an endpoint that the corpus is minted for. It declares every feature that it does not lack.
type target struct {
	name     string
	dialects []spec.Dialect
	soap     []spec.SOAP
	methods  []spec.Method
	lacks    []vectors.Feature
	change   func(*vectors.Setup)
	underCA  bool
}

// furtherKinds combine settings that no representative binding has together.
var furtherKinds = []testbindings.Kind{
	{Name: "holder-protects", Method: spec.HolderOfKey, Binding: spec.Binding{ProtectTokens: true, Encrypt: spec.EncryptedParts{Body: true}, Cipher: spec.AES256GCM}},
	{Name: "bearer-protects", Method: spec.Bearer, Binding: spec.Binding{ProtectTokens: true}},
	{Name: "named-client-protects", Method: spec.Bearer, Binding: spec.Binding{Signer: spec.ByClient, ProtectTokens: true, ClientReference: spec.Thumbprint}},
	{Name: "anonymous-bearer", Method: spec.Bearer, Binding: spec.Binding{Signer: spec.ByEphemeralKey, Symmetric: true}},
	{Name: "proof-key-encrypts", Method: spec.HolderOfKey, Binding: spec.Binding{SymmetricProofKey: true, Symmetric: true, Encrypt: spec.EncryptedParts{Body: true}}},
	{Name: "client-encrypts", Method: spec.HolderOfKey, Binding: spec.Binding{Signer: spec.ByClient, Encrypt: spec.EncryptedParts{Body: true, Signatures: true}}},
	{Name: "ephemeral-bearer", Method: spec.Bearer, Binding: spec.Binding{
		Signer: spec.ByEphemeralKey, ClientEndorses: true, Symmetric: true, Encrypt: spec.EncryptedParts{Body: true, Signatures: true},
	}},
}

func targets() []target {
	saml11, saml20 := []spec.Dialect{spec.SAML11}, []spec.Dialect{spec.SAML20}
	soap11, soap12 := []spec.SOAP{spec.SOAP11}, []spec.SOAP{spec.SOAP12}
	all := []target{
		{name: "default", dialects: slices.Concat(saml11, saml20), soap: slices.Concat(soap11, soap12), methods: []spec.Method{spec.HolderOfKey, spec.SenderVouches, spec.Bearer}},
		{name: "draft03", dialects: []spec.Dialect{spec.Draft03}, soap: soap11, methods: []spec.Method{spec.HolderOfKey, spec.SenderVouches}},
		{
			name: "body-signed", dialects: saml11, soap: soap11, methods: []spec.Method{spec.SenderVouches},
			lacks: []vectors.Feature{vectors.RefusesSHA1, vectors.Encryption, vectors.EncryptedSecret},
			change: func(s *vectors.Setup) {
				s.Sign, s.SignatureHash, s.DigestHash = []vectors.SignedPart{vectors.SignBody}, crypto.SHA1, crypto.SHA1
			},
		},
		{name: "under-ca", dialects: saml20, soap: soap11, methods: []spec.Method{spec.HolderOfKey, spec.SenderVouches}, underCA: true},
		{name: "empty-header", dialects: saml11, soap: soap11, methods: []spec.Method{spec.Bearer}, change: func(s *vectors.Setup) {
			s.Headers, s.Binding.Encrypt.Headers = `<x:Tenant xmlns:x="urn:example" name="a"/>`, true
		}},
		{name: "timestamp-signed", dialects: saml20, soap: soap12, methods: []spec.Method{spec.HolderOfKey}, change: func(s *vectors.Setup) {
			s.Sign, s.BareConfirmationKey, s.CBC = []vectors.SignedPart{vectors.SignTimestamp, vectors.SignAddressing}, true, true
			s.Addressing, s.Audience = vectors.Addressing{Version: vectors.AddressingSubmission, Action: "urn:example:ping"}, "urn:example:service"
		}},
	}
	for _, kind := range slices.Concat(testbindings.Kinds(), furtherKinds) {
		all = append(all, target{name: kind.Name, dialects: saml20, soap: soap12, methods: []spec.Method{kind.Method}, change: func(s *vectors.Setup) {
			s.Binding, s.Sign = kind.Binding, []vectors.SignedPart{vectors.SignBody, vectors.SignHeaders}
			s.Headers = `<x:Tenant xmlns:x="urn:example" xmlns:soap="{{soap}}" soap:mustUnderstand="1">a</x:Tenant>`
			if !kind.Binding.NoTimestamp {
				s.Sign = append(s.Sign, vectors.SignTimestamp)
			}
			if kind.SignsAssertion {
				s.Sign = append(s.Sign, vectors.SignAssertion)
			}
		}})
	}
	return all
}

// now stands still, so that no message expires while it waits for its mutants.
var now = time.Date(2020, 3, 4, 5, 6, 7, 0, time.UTC)

// policy trusts a bystander and understands a header block that no message uses, as a deployed service does.
func (t target) policy(s vectors.Setup, bystander *x509.Certificate) reference.Policy {
	p := reference.Policy{
		Dialects: t.dialects, Methods: t.methods, Draft03Edition: s.Draft03Edition, Binding: s.Binding,
		Issuers:  []reference.TrustedIssuer{{Name: s.Issuer, Certificate: s.Keys.Issuer.Certificate}, {Name: s.Issuer, Certificate: s.Keys.IssuerEC.Certificate}},
		Vouchers: []*x509.Certificate{bystander, s.Keys.Voucher.Certificate}, Clients: []*x509.Certificate{bystander, s.Keys.Client.Certificate},
		Known: []*x509.Certificate{s.Keys.Holder.Certificate}, Secrets: map[string][]byte{s.SecretName: s.Keys.Secret},
		Authorities: []string{s.AuthorityURL}, RefuseSHA1: !slices.Contains(t.lacks, vectors.RefusesSHA1), AllowCBC: s.CBC, AllowVouchingInToken: true,
		AllowUnsignedBody: !slices.Contains(s.Sign, vectors.SignBody), AllowUnsignedTimestamp: !slices.Contains(s.Sign, vectors.SignTimestamp),
		Understood: []xml.Name{{Space: "urn:example", Local: "Locale"}, {Space: "urn:example", Local: "Tenant"}},
		Audience:   s.Audience, URL: s.URL, ClockSkew: s.ClockSkew,
	}
	if !slices.Contains(t.lacks, vectors.Encryption) {
		p.DecryptionKey = s.Keys.Endpoint.Key.(*rsa.PrivateKey)
	}
	if t.underCA {
		p.Roots = []*x509.Certificate{s.Keys.CA.Certificate}
	}
	return p
}

// sends reports whether a run against the target sends the case.
func (t target) sends(c vectors.Case) bool {
	return slices.Contains(t.dialects, c.Dialect) && slices.Contains(t.soap, c.SOAP) && slices.Contains(t.methods, c.Method) &&
		c.Inapplicable == "" && c.NeedsSigned == "" && !slices.ContainsFunc(c.Needs, func(f vectors.Feature) bool { return slices.Contains(t.lacks, f) })
}

func mintAll(host *authority) ([]*trial, error) {
	testkeys.Everywhere()
	keys, err := vectors.NewKeys(now)
	if err != nil {
		return nil, err
	}
	others, err := vectors.NewKeys(now)
	if err != nil {
		return nil, err
	}
	var trials []*trial
	rounds := map[vectors.VectorID]int{}
	for _, target := range targets() {
		setup := vectors.DefaultSetup("http://127.0.0.1/ping", keys)
		if target.underCA {
			if setup.Keys, err = keys.WithCA(now); err != nil {
				return nil, err
			}
		}
		setup.AuthorityURL, setup.Dialects, setup.SOAP = host.URL+"/authority", target.dialects, target.soap
		if target.change != nil {
			target.change(&setup)
		}
		policy, byID := target.policy(setup, others.Voucher.Certificate), map[vectors.CaseID]*trial{}
		for _, c := range setup.Cases(target.methods...) {
			if !target.sends(c) {
				continue
			}
			t := &trial{Case: c, target: target.name, policy: policy, round: rounds[c.Vector]}
			if t.message, err = c.Mint(setup, now); err != nil {
				return nil, fmt.Errorf("%s: %w", t, err)
			}
			t.ring = keyring(setup.Keys, t.message)
			for id, assertion := range t.message.Hosted {
				host.assertions.Store(id, assertion)
			}
			trials, byID[c.ID] = append(trials, t), t
			rounds[c.Vector]++
		}
		for _, t := range byID {
			t.alike = byID[t.SameFaultAs]
		}
	}
	return trials, nil
}

// An authority hosts the remote assertions, on loopback.
type authority struct {
	*httptest.Server
	assertions sync.Map
}

func newAuthority() *authority {
	a := &authority{}
	answer := responder.Server(func(id string) []byte {
		stored, _ := a.assertions.Load(id)
		assertion, _ := stored.([]byte)
		return assertion
	})
	a.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, vectors.UnreachablePath) {
			panic(http.ErrAbortHandler)
		}
		answer.ServeHTTP(w, r)
	}))
	return a
}
