package binding

import "github.com/wssconform/wssconform/reference/spec"

// A Shape is a binding under one confirmation method, which together decide what a valid message has in it.
type Shape struct {
	spec.Binding
	Method spec.Method
	// SignsAssertion says that the target lists the assertion among the signed parts.
	SignsAssertion bool
	// OwnHeaders says that the target has header blocks of its own.
	OwnHeaders bool
	// Addressing says that messages have the headers of WS-Addressing.
	Addressing bool
	// CA, RevocationList and KnownHolder say what the target declares of its trust.
	CA, RevocationList, KnownHolder bool
}

// ClientSigns reports whether the client's certificate signs or endorses.
func (s Shape) ClientSigns() bool { return s.Signer == spec.ByClient || s.ClientEndorses }

// Signed reports whether the message has a signature.
func (s Shape) Signed() bool {
	return s.Method != spec.Bearer || s.Signer != spec.ByMethod || s.ClientEndorses
}

// SenderEndorses reports whether the sender's signature is another than the primary one.
func (s Shape) SenderEndorses() bool {
	if s.Method == spec.HolderOfKey {
		return s.Signer != spec.ByMethod
	}
	return s.Signer == spec.ByEphemeralKey && (s.Method == spec.SenderVouches || s.ClientEndorses)
}

// SecretProof reports whether the confirmation key is a secret.
func (s Shape) SecretProof() bool { return s.Method == spec.HolderOfKey && s.SymmetricProofKey }

// ProofKeyEncrypts reports whether the assertion holds the key that the message is encrypted with.
func (s Shape) ProofKeyEncrypts() bool {
	return s.SecretProof() && s.Symmetric && s.Signer == spec.ByMethod
}

// Decrypts reports whether the endpoint has to decrypt something in every message.
func (s Shape) Decrypts() bool {
	return s.Encrypt.Any() || s.SecretProof() || s.Signer == spec.ByEphemeralKey
}

func (s Shape) coversAssertion() bool {
	return s.Method == spec.SenderVouches || s.SignsAssertion && s.Signed()
}

// A Need is something that a vector takes for granted in a valid message. Under a binding without it, the vector does not apply.
type Need struct {
	Met func(Shape) bool
	// Lack says in a sentence what the binding has instead.
	Lack string
}

// Unmet is the Lack of the first need that is not met, or "".
func (s Shape) Unmet(needs []Need) string {
	for _, need := range needs {
		if !need.Met(s) {
			return need.Lack
		}
	}
	return ""
}

// What vectors need of signatures and tokens. The zero binding has it all.
var (
	Timestamp = Need{func(s Shape) bool { return !s.NoTimestamp }, "The binding has no Timestamp."}
	Unsigned  = Need{func(s Shape) bool { return !s.Signed() }, "The binding has every message signed."}

	PublicProofKey       = Need{func(s Shape) bool { return !s.SecretProof() }, "The binding's confirmation key is a secret that the assertion carries."}
	SenderHasCertificate = Need{
		func(s Shape) bool { return !s.SecretProof() && (s.Method != spec.Bearer || s.ClientSigns()) },
		"The binding has the sender sign with a secret, not with a public key.",
	}
	OnlySenderSigns = Need{
		func(s Shape) bool {
			return NoOtherSigner.Met(s) && !s.ProtectTokens && !s.Encrypt.Any()
		},
		"The binding asks for protection in the message, which TLS cannot stand in for.",
	}
	AnyCertificateReference = Need{
		func(s Shape) bool { return s.ClientReference == "" && !s.ClientSigns() && !s.ProtectTokens },
		"The binding lays down how the voucher's certificate is named.",
	}
	NoOtherSigner = Need{
		func(s Shape) bool { return s.Signer == spec.ByMethod && !s.ClientEndorses },
		"The binding asks for a signature by the client or an ephemeral key too.",
	}
	NoAssertionReference = Need{func(s Shape) bool { return !s.coversAssertion() }, "The binding's signature refers to the assertion by its ID."}
	UnprotectedTokens    = Need{func(s Shape) bool { return !s.ProtectTokens }, "The binding has each signature cover its token."}
	AssertionReference   = Need{
		func(s Shape) bool { return s.Method != spec.Bearer || s.coversAssertion() },
		"Nothing in the binding's messages refers to the assertion.",
	}
	MovableAssertion = Need{
		func(s Shape) bool {
			derived := s.SecretProof() && (s.DeriveKeys || s.DeriveEndorsingKeys)
			return !s.Encrypt.Assertion && !s.ProofKeyEncrypts() && !derived && (!s.ProtectTokens || s.Method != spec.HolderOfKey)
		},
		"The binding encrypts the assertion, or builds on it, where it stands in the header.",
	}
)

// What vectors need of the endpoint's trust.
var (
	CA                 = Need{func(s Shape) bool { return s.CA }, `The target has no CA in "keys.ca", which "wssconform init --ca" makes.`}
	RevocationList     = Need{func(s Shape) bool { return s.RevocationList }, `The target declares no "revocation-list".`}
	AnyHolder          = Need{func(s Shape) bool { return !s.KnownHolder }, "The endpoint takes a confirmation key only in a certificate that it knows."}
	CarriedCertificate = Need{
		func(s Shape) bool { return s.ClientReference == "" || s.ClientReference == spec.IncludedToken },
		"The binding only names the voucher's certificate, so the endpoint has to know it.",
	}
)

// What vectors need of encryption.
var (
	ProofKeyOnlySigns    = Need{func(s Shape) bool { return !s.ProofKeyEncrypts() }, "The binding encrypts with the one key that the assertion holds."}
	NoEarlyUseOfProofKey = Need{
		func(s Shape) bool { return !s.ProofKeyEncrypts() || !s.EncryptFirst },
		"The binding signs what the assertion's key has encrypted, so nothing opens without the assertion.",
	}
	OwnEncryptionKey = Need{func(s Shape) bool { return !s.Symmetric }, "The binding signs and encrypts with one secret."}
	ClearAssertion   = Need{func(s Shape) bool { return !s.Encrypt.Assertion }, "The binding encrypts the assertion in every message."}
	ClearHeaders     = Need{func(s Shape) bool { return !s.Encrypt.Headers }, "The binding encrypts header blocks, whose inclusive canonical form depends on how a receiver puts them back."}
	ClearBody        = Need{func(s Shape) bool { return !s.Encrypt.Body }, "The binding encrypts the Body in every message."}
	AnyCipher        = Need{func(s Shape) bool { return s.Cipher == "" }, "The binding lays down the cipher."}
	AnyKeyWrap       = Need{func(s Shape) bool { return s.KeyWrap == "" }, "The binding lays down how keys are encrypted."}
	SignsFirst       = Need{func(s Shape) bool { return !s.EncryptFirst }, "The binding encrypts before it signs."}
	SignsClearBody   = Need{func(s Shape) bool { return !s.EncryptFirst || !s.Encrypt.Body }, "The binding signs the Body's ciphertext, in which no element can be signed or found."}
	MayEncryptFirst  = Need{func(s Shape) bool { return s.EncryptFirst || !s.Encrypt.Any() }, "The binding signs before it encrypts."}
)
