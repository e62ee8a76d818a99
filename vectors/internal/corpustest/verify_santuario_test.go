//go:build interop

package corpustest

import (
	"crypto/x509"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/vectors"
)

// failsBy gives what Santuario has to find wrong with a negative. Under any other rule it has to find nothing.
var failsBy = map[reference.Rule]string{
	reference.RuleAssertionDigest:    "assertion-digest",
	reference.RuleAssertionSignature: "assertion-value",
	reference.RuleMessageDigest:      "message-digest",
	reference.RuleMessageSignature:   "message-value",
	reference.RuleDecryption:         "decryption",
	reference.RuleWellFormed:         "xml",
	reference.RuleNoDoctype:          "xml",
	reference.RuleSignatureSyntax:    "syntax",
}

// santuarioFinds lists the vectors in which Santuario finds something else than validity or their rule suggests.
var santuarioFinds = map[vectors.VectorID]string{
	// It reads no signature with an algorithm that it does not know, or a certificate that is cut short.
	"algorithms/transform-as-canonicalisation":         "syntax",
	"algorithms/unknown-digest-method":                 "syntax",
	"algorithms/unknown-signature-method":              "syntax",
	"algorithms/unknown-transform":                     "syntax",
	"algorithms/canonicalisation-extended":             "syntax",
	"algorithms/canonicalisation-of-another-authority": "syntax",
	"algorithms/digest-method-extended":                "syntax",
	"algorithms/digest-method-in-other-case":           "syntax",
	"algorithms/digest-method-of-another-authority":    "syntax",
	"algorithms/signature-method-extended":             "syntax",
	"algorithms/signature-method-in-other-case":        "syntax",
	"algorithms/signature-method-of-another-authority": "syntax",
	"algorithms/unknown-transform-last":                "syntax",
	"reply/keeps-stack-trace-secret":                   "syntax",
	// The defect is that something which a signature needs is missing.
	"assertion/no-id":                              "assertion-digest",
	"draft03/url-with-fragment-unknown":            "message-value",
	"reference/assertion-missing":                  "message-value",
	"reference/vouched-assertion-missing":          "message-digest",
	"reference/transform-without-parameters":       "message-digest",
	"remote/another-assertion-returned":            "message-value",
	"sequence/assertion-only-named":                "message-value",
	"sequence/assertion-only-named-by-another-key": "message-value",
	"remote/unknown":                               "message-value",
	// The forged assertion carries a copy of the signature, which cannot match there.
	"wrapping/same-id-after-genuine":                "assertion-digest",
	"wrapping/same-id-and-signature-before-genuine": "assertion-digest",
	// Of two assertions with one ID, the STR-Transform gets the forged one, and draft 03's plain reference the genuine one.
	"wrapping/vouched-assertion-with-same-id-later":         "message-digest",
	"wrapping/vouched-assertion-with-same-id-later@draft03": "",
	// A processing instruction is signed content. The reference refuses it earlier.
	"wrapping/instruction-in-name":        "assertion-digest",
	"wrapping/end-of-name-in-instruction": "assertion-digest",
	// The signature holds under one of the keys that our host finds. The defect is in which of them a receiver may use.
	"assertion-signature/own-certificate-after-trusted-one": "",
	"issuer/key-from-another-assertion":                     "",
	"wrapping/strangers-confirmation-in-attribute":          "",
	"wrapping/strangers-confirmation-in-signature":          "",
	// It reads the empty URI as the envelope. OpenSAML checks the assertion on its own.
	"assertion-signature/as-document":                  "assertion-digest",
	"assertion-signature/as-document-with-prefix-list": "assertion-digest",
	// WSS4J's STR-Transform knows neither the drafts' namespaces nor an AssertionIDReference.
	"draft03/remote-beside-inline": "message-digest",
	// The voucher signs the assertion too, and it cannot be canonicalised.
	"assertion-signature/digest-of-nothing+sender-vouches": "assertion-digest message-digest",
	// It takes no shortened HMAC. xmlsec1 checks the valid one.
	"secret/cut-to-one-byte": "message-value",
	halfHMAC:                 "message-value",
}

func TestInteropSantuarioVerifiesValidCasesAndFindsOnlyTheDefectOfNegatives(t *testing.T) {
	judged := slices.DeleteFunc(slices.Clone(specimens(t)), func(s specimen) bool { return !valid(s.Case) && s.Expect != vectors.Reject })
	counts, excepted := map[string]int{}, map[vectors.VectorID]bool{}
	for i, findings := range askSantuario(t, judged) {
		s := judged[i]
		want, group := failsBy[s.Rule], "negatives that fail as their rule says"
		id := s.Vector + "@" + vectors.VectorID(s.Dialect)
		for _, wider := range []vectors.VectorID{s.Vector, s.Vector.Base()} {
			if _, own := santuarioFinds[id]; !own {
				id = wider
			}
		}
		if exception, listed := santuarioFinds[id]; listed {
			want, group, excepted[id] = exception, "cases that are listed apart", true
		} else if valid(s.Case) {
			group = "valid cases"
			countSound(t, s, findings, counts)
		} else if want == "" {
			group = "negatives that verify"
		}
		counts[group]++
		if got := failedChecks(findings); got != want {
			t.Errorf("%s: Santuario finds fault with %q, want %q", s.ID, got, want)
		}
	}
	for id := range santuarioFinds {
		if !excepted[id] {
			t.Errorf("%s has no case to judge: take it out of santuarioFinds", id)
		}
	}
	for group, least := range map[string]int{
		"valid cases": 700, "negatives that verify": 700, "negatives that fail as their rule says": 350,
		"assertion-value=ok": 700, "message-value=ok": 700, "decryption=ok": 40,
	} {
		if counts[group] < least {
			t.Errorf("%s: %d, want at least %d", group, counts[group], least)
		}
	}
	t.Log(counts)
}

// countSound also makes sure that Santuario passed over no signature or ciphertext that the message shows.
func countSound(t *testing.T, s specimen, findings []string, counts map[string]int) {
	t.Helper()
	own := map[string]int{}
	for _, finding := range findings {
		own[finding]++
		counts[finding]++
	}
	shown := map[string]int{}
	for _, root := range documentsOf(t, s) {
		for _, el := range root.FindElements("//*") {
			shown[el.Tag]++
		}
	}
	if own["assertion-value=ok"]+own["message-value=ok"] != shown["SignatureValue"] || own["decryption=ok"] != shown["EncryptedData"] {
		t.Errorf("%s has %d signatures and %d encrypted parts, but Santuario reports %v", s.ID, shown["SignatureValue"], shown["EncryptedData"], own)
	}
}

func failedChecks(findings []string) string {
	var failed []string
	for _, finding := range findings {
		if check, bad := strings.CutSuffix(finding, "=bad"); bad {
			failed = append(failed, check)
		}
	}
	slices.Sort(failed)
	return strings.Join(slices.Compact(failed), " ")
}

// askSantuario returns the findings for each specimen, all from one JVM.
func askSantuario(t *testing.T, asked []specimen) [][]string {
	t.Helper()
	dir := t.TempDir()
	writeKeyring(t, dir)
	var lines []string
	for i, s := range asked {
		files := []string{writeScratch(t, dir, fmt.Sprintf("%d.xml", i), s.XML)}
		for id, assertion := range s.Hosted {
			files = append(files, writeScratch(t, dir, fmt.Sprintf("%d-%x.xml", i, id), assertion))
		}
		lines = append(lines, strings.Join(files, "\t")+"\n")
	}
	var findings [][]string
	for _, answer := range askJava(t, "santuario", lines, dir) {
		findings = append(findings, strings.Fields(answer))
	}
	return findings
}

func writeKeyring(t *testing.T, dir string) {
	t.Helper()
	setup := realSetup()
	k := setup.Keys
	for name, party := range map[string]vectors.Identity{
		"issuer": k.Issuer, "issuer-ec": k.IssuerEC, "voucher": k.Voucher, "holder": k.Holder, "stranger": k.Stranger, "endpoint": k.Endpoint,
	} {
		writeScratch(t, dir, name+".der", party.Certificate.Raw)
	}
	private, err := x509.MarshalPKCS8PrivateKey(setup.Keys.Endpoint.Key)
	if err != nil {
		t.Fatal(err)
	}
	writeScratch(t, dir, "endpoint.p8", private)
	writeScratch(t, dir, "secret", setup.Keys.Secret)
	writeScratch(t, dir, "secret-name", []byte(setup.SecretName))
}
