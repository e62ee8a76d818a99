package targetfile_test

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/wssconform/wssconform/harness/internal/fixture"
	"github.com/wssconform/wssconform/harness/internal/target"
	"github.com/wssconform/wssconform/harness/internal/targetfile"
	"github.com/wssconform/wssconform/vectors"
)

func TestCreatedTargetLoadsAsItWas(t *testing.T) {
	usual := fixture.Target(t, "http://localhost:1/ping?a=b#c")
	unusual := usual
	unusual.CounterPath = "//calls"
	unusual.Name, unusual.Action, unusual.SubjectPath, unusual.Features = `"é": #\`, "", "//subject", []vectors.Feature{vectors.MutualTLS, vectors.ECDSA}
	unusual.Setup.Audience, unusual.Setup.SignatureHash, unusual.Setup.DigestHash = "urn:a", crypto.SHA1, crypto.SHA512
	unusual.Setup.CBC, unusual.Setup.ClockSkew, unusual.Setup.OtherSubject, unusual.Setup.SecretName = true, 0, "bob", "shared"
	unusual.MutualURL, unusual.TLSRoots = "https://localhost:2/", []*x509.Certificate{usual.Setup.Keys.Stranger.Certificate}
	unusual.AuthorityListen, unusual.Setup.AuthorityURL = ":3", "http://localhost:4/saml"
	unusual.ProductVersion, unusual.Stack, unusual.Setup.Draft03Edition = "1.10", "spring-ws", "2003/06"
	unusual.Setup.Draft03Signature = "document"
	shaped := usual
	s := &shaped.Setup
	s.Headers, s.Sign, s.Reference, s.BareConfirmationKey = `<a xmlns="urn:a">{{uuid}}</a>`, targetfile.SignedParts, "direct", true
	s.Addressing = vectors.Addressing{Version: vectors.AddressingSubmission, Action: shaped.Action, To: "urn:to"}
	s.SubjectFormat, s.AuthnContext = "urn:format", "urn:context"
	s.Attributes = []vectors.Attribute{
		{Name: "a", Format: "urn:f", FriendlyName: "A", Values: []string{"007", "", "it's \"x\"\n\t, ]", "\u00a0😀"}},
		{Name: "b", XMLValues: []string{`<r xmlns="urn:r" c="\1"/>`}},
	}
	for _, want := range []target.Target{usual, unusual, shaped} {
		got, err := targetfile.Load(filepath.Join(fixture.Created(t, want), "target.yaml"))
		if err != nil {
			t.Fatal(err)
		}
		if a, b := got.Setup.Keys, want.Setup.Keys; !a.Stranger.Certificate.Equal(b.Stranger.Certificate) || !a.IssuerEC.Certificate.Equal(b.IssuerEC.Certificate) || !bytes.Equal(a.Secret, b.Secret) {
			t.Error("the keys changed")
		}
		got.Setup.Keys, want.Setup.Keys = vectors.Keys{}, vectors.Keys{}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got  %+v\nwant %+v", got, want)
		}
	}
}

func TestAudienceFollowsAnEditedURL(t *testing.T) {
	dir := fixture.Created(t, fixture.Target(t, "http://localhost:1/old"))
	text, err := os.ReadFile(filepath.Join(dir, "target.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	edited := strings.NewReplacer(`url: "http://localhost:1/old"`, "url: http://localhost:2/new", "\n", "\r\n").Replace(string(text))
	fixture.Write(t, dir, "body.xml", "\uFEFF<?xml version=\"1.0\"?>\r\n<a/>\r\n")
	tested, err := targetfile.Load(fixture.Write(t, dir, "target.yaml", "\uFEFF"+edited))
	if setup := tested.Setup; err != nil || setup.URL != "http://localhost:2/new" || setup.Audience != setup.URL || setup.Body != "<a/>" {
		t.Errorf("URL %q, audience %q, body %q, error %v", setup.URL, setup.Audience, setup.Body, err)
	}
}

func TestMistakesAreNamedWithTheirLine(t *testing.T) {
	dir := fixture.Created(t, fixture.Target(t, "http://localhost:1/"))
	fixture.Write(t, dir, "broken.xml", "<a>")
	fixture.Write(t, dir, "envelope.xml", fixture.EnvelopeWith("<a/>"))
	for text, want := range map[string]string{
		"":                       "t.yaml: must hold one YAML document",
		"# nothing":              "t.yaml: must hold one YAML document",
		"url: http://localhost/": `t.yaml: this release of wssconform reads target files that say "version: 1"`,
		"version:\u00a01\n\n# Where.\nurl: http://localhost/":                                  "t.yaml:1: this line has a no-break space",
		"version: 2\nnovelty: true":                                                            "t.yaml:1: this release",
		"version: 1\nurl: localhost":                                                           "t.yaml:2: url: must be a whole http or https address",
		"version: 1\nurl: http://me:hunter2@localhost/":                                        "t.yaml:2: url: must not hold a user or password",
		fixture.LeastSettings + "dialect: [saml20]":                                            `t.yaml:3: unknown setting "dialect"`,
		fixture.LeastSettings + "keys:\n  isuer: x":                                            `t.yaml:4: unknown setting "isuer"`,
		fixture.LeastSettings + "url: http://localhost/":                                       "t.yaml:3: mapping key \"url\" already defined",
		fixture.LeastSettings + "dialects: [saml2]":                                            `t.yaml:3: dialects: "saml2" is not one of [draft03, saml11, saml20]`,
		fixture.LeastSettings + "dialects: saml20":                                             "t.yaml:3: this setting takes a list",
		fixture.LeastSettings + "name: [a]":                                                    "t.yaml:3: this setting takes a single value",
		fixture.LeastSettings + "soap: []":                                                     "t.yaml:3: soap: needs at least one",
		fixture.LeastSettings + "features: [telepathy]":                                        `t.yaml:3: features: "telepathy"`,
		fixture.LeastSettings + "timeout: 30":                                                  "t.yaml:3: timeout:",
		fixture.LeastSettings + `action: "a\r\nb"`:                                             "t.yaml:3: action: must be one line",
		fixture.LeastSettings + "algorithms:\n  digest: md5":                                   "t.yaml:4: algorithms.digest:",
		fixture.LeastSettings + "response:\n  subject: '//a[@'":                                "t.yaml:4: response.subject:",
		fixture.LeastSettings + "features: [refuses-sha1]\nalgorithms:\n  digest: sha1":        "t.yaml:5: algorithms.digest: SHA-1 contradicts",
		fixture.LeastSettings + "features: [refuses-sha1]\nalgorithms:\n  signature: rsa-sha1": "t.yaml:5: algorithms.signature: SHA-1 contradicts",
		fixture.LeastSettings + "algorithms:\n  encryption: des":                               "t.yaml:4: algorithms.encryption:",
		fixture.LeastSettings + "clock-skew: -1s":                                              "t.yaml:3: clock-skew:",
		fixture.LeastSettings + "other-subject: subject@wssconform.test":                       "t.yaml:3: other-subject: must differ",
		fixture.LeastSettings + "features: [mutual-tls]":                                       "t.yaml:3: features: mutual-tls needs an https address",
		fixture.LeastSettings + "tls:\n  mutual-url: http://localhost/":                        "t.yaml:4: tls.mutual-url: must be a whole https address",
		fixture.LeastSettings + "tls:\n  ca: body.xml":                                         "neither PEM nor",
		fixture.LeastSettings + "authority:\n  listen: localhost":                              "t.yaml:4: authority.listen:",
		fixture.LeastSettings + "authority:\n  listen: 0.0.0.0:8419":                           "names every interface",
		fixture.LeastSettings + "authority:\n  url: http://localhost/?a":                       "t.yaml:4: authority.url: must have no query",
		fixture.LeastSettings + "keys:\n  secret: body.xml":                                    "at least 16 bytes in base64",
		fixture.LeastSettings + "keys:\n  issuer-ec: keys/holder.pem":                          "give an ECDSA key, not RSA",
		fixture.LeastSettings + "body: absent.xml":                                             "t.yaml:3: body:",
		fixture.LeastSettings + "body: broken.xml":                                             "must hold one XML element",
		fixture.LeastSettings + "body: envelope.xml":                                           "holds a whole envelope",
		fixture.LeastSettings + "keys:\n  issuer: trust/issuer.pem":                            "holds no private key",
		fixture.LeastSettings + "keys:\n  stranger: keys/voucher.pem":                          "holds the key of the voucher",
	} {
		_, err := targetfile.Load(fixture.Write(t, dir, "t.yaml", text))
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%q:\ngot  %v\nwant %s", text, err, want)
		}
	}
}
