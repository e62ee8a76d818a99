package target

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// DescribeMessages says in a few sentences what the target's valid messages are.
func (t Target) DescribeMessages() []string {
	t = t.WithoutIdleSettings()
	var sentences []string
	b := t.Setup.Binding
	if b.Conversation {
		sentences = append(sentences, fmt.Sprintf("Each message asks for a security context (WS-SecureConversation %s), in place of calling the operation.",
			cmp.Or(b.SecureConversation, spec.ConversationOASIS)))
	}
	for _, method := range t.Methods {
		sentences = append(sentences, fmt.Sprintf("Under %s, %s.", method, t.describeSigning(method)))
	}
	if b.NoTimestamp {
		sentences = append(sentences, "There is no Timestamp.")
	}
	if b.ProtectTokens && t.SignsMessages() {
		sentences = append(sentences, "Each signature also covers its own token.")
	}
	sentences = append(sentences, t.describeEncryption())
	algorithms := fmt.Sprintf("The algorithms are %s, %s", NameOf(t.Setup.SignatureHash, SignatureNames), NameOf(t.Setup.DigestHash, DigestNames))
	if b.Encrypt.Any() {
		algorithms += ", " + string(t.Cipher())
	}
	if t.EncryptsForEndpoint() {
		algorithms += ", " + string(t.KeyWrap())
	}
	return append(sentences, algorithms+".")
}

func (t Target) describeSigning(method spec.Method) string {
	b := t.Setup.Binding
	own := map[spec.Method]string{spec.HolderOfKey: "the holder's key", spec.SenderVouches: "the voucher's certificate"}[method]
	secret := method == spec.HolderOfKey && b.SymmetricProofKey
	if secret {
		own = "the secret in the assertion"
	}
	var primary string
	var endorsers []string
	switch {
	case b.Signer == spec.ByEphemeralKey:
		primary = derived(b.DeriveKeys, "a fresh secret")
	case b.Signer == spec.ByClient && method != spec.SenderVouches:
		primary = "the client's certificate"
	default:
		primary, own = derived(secret && b.DeriveKeys, own), ""
	}
	if own != "" {
		endorsers = append(endorsers, derived(secret && b.DeriveEndorsingKeys, own))
	}
	if b.ClientEndorses {
		endorsers = append(endorsers, "the client's certificate")
	}
	switch {
	case primary == "" && b.ClientEndorses:
		return "the client's certificate signs the Timestamp"
	case primary == "":
		return "only the assertion is signed, by its issuer"
	}
	text := primary + " signs " + inProse(t.signedParts(method))
	for _, endorser := range endorsers {
		text += "; " + endorser + " endorses that signature"
	}
	return text
}

func derived(is bool, secret string) string {
	if is {
		return "a key derived from " + secret
	}
	return secret
}

var partsInProse = map[string]string{
	"body": "the Body", "timestamp": "the Timestamp", "assertion": "the assertion", "addressing": "the addressing headers",
	"to": "the To header", "headers": "the target's own headers", "signatures": "the signatures",
}

func (t Target) signedParts(method spec.Method) (parts []string) {
	for _, part := range t.Setup.Sign {
		if part != vectors.SignTimestamp || !t.Setup.Binding.NoTimestamp {
			parts = append(parts, string(part))
		}
	}
	if method == spec.SenderVouches && !t.Signs(vectors.SignAssertion) {
		parts = append(parts, string(vectors.SignAssertion))
	}
	return parts
}

// EncryptedInProse names the encrypted parts, as in "the Body and the signatures".
func (t Target) EncryptedInProse() string { return inProse(NamesOfParts(t.Setup.Binding.Encrypt)) }

func (t Target) describeEncryption() string {
	b := t.Setup.Binding
	if !b.Encrypt.Any() {
		return "No part of the message is encrypted."
	}
	key, order := "a fresh key for the endpoint", "After"
	if b.Symmetric {
		key = derived(b.DeriveKeys, "the same secret")
	}
	if b.EncryptFirst {
		order = "Before"
	}
	return fmt.Sprintf("%s signing, %s encrypts %s.", order, key, t.EncryptedInProse())
}

func inProse(parts []string) string {
	named := slices.Clone(parts)
	for i, part := range parts {
		named[i] = cmp.Or(partsInProse[part], part)
	}
	return words.Series(named, "and")
}
