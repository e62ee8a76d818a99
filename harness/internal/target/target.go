// Package target is the endpoint under test with what it declares, and what follows from that alone.
package target

import (
	"crypto/tls"
	"fmt"
	"slices"
	"time"

	"github.com/wssconform/wssconform/harness/endpoint"
	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/keys"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// A Target has the fields of harness.Target, which describes them, and converts to it.
type Target struct {
	Name, ProductVersion string
	Setup                vectors.Setup
	Action               string
	Dialects             []spec.Dialect
	SOAP                 []spec.SOAP
	Methods              []spec.Method
	Features             []vectors.Feature
	endpoint.Connection
	AuthorityListen string
	Stack           result.Stack
}

// New describes a usual endpoint at address, with fresh keys.
func New(address string) (Target, error) {
	if err := CheckURL(address); err != nil {
		return Target{}, fmt.Errorf("the URL %w", err)
	}
	target := Default(address)
	var err error
	target.Setup.Keys, err = NewKeys()
	return target, err
}

// NewKeys makes the keys of all parties. The endpoint's also serves TLS on loopback.
func NewKeys() (vectors.Keys, error) {
	made, err := vectors.NewKeys(time.Now())
	if err != nil {
		return vectors.Keys{}, err
	}
	endpoint, err := keys.Identity(made.Endpoint).ForLoopback()
	made.Endpoint = vectors.Identity(endpoint)
	if err == nil && made.Client.Key == nil {
		made.Client, err = NewClient()
	}
	return made, err
}

// NewClient makes a key for the client.
func NewClient() (vectors.Identity, error) {
	made, err := keys.New(keys.RSA, "wssconform client", time.Now())
	return vectors.Identity(made), err
}

// Default describes a usual endpoint at address, without keys.
func Default(address string) Target {
	return Target{
		Name:       "SOAP endpoint",
		Setup:      vectors.DefaultSetup(address, vectors.Keys{}),
		Action:     "http://xmlsoap.org/Ping",
		Dialects:   []spec.Dialect{spec.SAML11, spec.SAML20},
		SOAP:       []spec.SOAP{spec.SOAP11, spec.SOAP12},
		Methods:    []spec.Method{spec.HolderOfKey, spec.SenderVouches},
		Connection: defaultConnection(),

		AuthorityListen: "127.0.0.1:8419",
	}
}

func defaultConnection() endpoint.Connection {
	// IIS asks for the client's certificate by renegotiating.
	return endpoint.Connection{Timeout: 30 * time.Second, ConnectTimeout: 5 * time.Second, TLSRenegotiation: tls.RenegotiateOnceAsClient}
}

// Undeclared names the setting that would turn a case on, or says why none would. It is empty if the target declares all that the case needs.
func (t Target) Undeclared(c vectors.Case) string {
	const advice = "Not declared: add %s to %q in the target file."
	switch {
	case !slices.Contains(t.Dialects, c.Dialect):
		return fmt.Sprintf(advice, c.Dialect, "dialects")
	case !slices.Contains(t.SOAP, c.SOAP):
		return fmt.Sprintf(advice, c.SOAP, "soap")
	case c.Method != "" && !slices.Contains(t.Methods, c.Method):
		return fmt.Sprintf(advice, c.Method, "methods")
	}
	if c.Inapplicable != "" {
		return "Does not apply. " + c.Inapplicable
	}
	if c.NeedsSigned != "" {
		return fmt.Sprintf(advice, c.NeedsSigned, "sign")
	}
	for _, feature := range c.Needs {
		if !t.Has(feature) {
			return fmt.Sprintf(advice, feature, "features")
		}
	}
	return ""
}

// Cases lists every case as it is for the target, also those that it does not declare.
func (t Target) Cases() []vectors.Case {
	t.Setup.Dialects, t.Setup.SOAP = t.Dialects, t.SOAP
	return t.Setup.Cases(t.Methods...)
}

// Confirms reports whether the target declares the confirmation method.
func (t Target) Confirms(method spec.Method) bool { return slices.Contains(t.Methods, method) }

// Signs reports whether the target has the part signed.
func (t Target) Signs(part vectors.SignedPart) bool { return slices.Contains(t.Setup.Sign, part) }

// AsOtherSubject swaps the two subjects.
func (t Target) AsOtherSubject() Target {
	t.Setup.Subject, t.Setup.OtherSubject = t.Setup.OtherSubject, t.Setup.Subject
	return t
}
