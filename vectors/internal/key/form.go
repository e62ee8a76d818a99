package key

import (
	"crypto/sha1"
	"crypto/x509"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/dsig"
	"github.com/wssconform/wssconform/internal/wss"
	"github.com/wssconform/wssconform/internal/wssc"
	"github.com/wssconform/wssconform/internal/xmldoc"
	"github.com/wssconform/wssconform/vectors/internal/mint"
)

// AsCertificate gives the whole certificate.
func AsCertificate(_ *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
	dsig.AddCertificate(keyInfo, key.Certificate)
}

// AsKeyValue gives the bare public key.
func AsKeyValue(d *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
	d.Check(dsig.AddKeyValue(keyInfo, key))
}

// AsAssertion points to the assertion, whose confirmation key the signer claims to hold.
func AsAssertion(d *mint.Draft, keyInfo *etree.Element, _ dsig.Key) {
	if d.TokenReference != nil { // the header's own reference may hold the assertion already
		d.Form = d.DereferencedForm()
	}
	d.TokenReference = d.Edition.Refer(keyInfo, d.Assertion, d.Form)
}

// AsToken puts the key into the header, a certificate as a BinarySecurityToken and a secret as an EncryptedKey, and points to that.
func AsToken(d *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
	if key.Family() == dsig.HMAC {
		d.ReferToKey(keyInfo, d.AddSecret(key.Secret))
		return
	}
	d.ReferToCertificate(keyInfo, d.AddCertificate(key.Certificate))
}

// ByTokenID puts the certificate into the header, and names it by the key identifier of draft 03.
func ByTokenID(d *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
	d.IdentifyCertificate(keyInfo, d.AddCertificate(key.Certificate))
}

// InFull gives the key itself: its certificate, or the secret encrypted for the endpoint.
func InFull(d *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
	if key.Family() == dsig.HMAC {
		AsEncryptedKey(d, keyInfo, key)
		return
	}
	AsCertificate(d, keyInfo, key)
}

// Info makes an unattached KeyInfo that gives someone's key in full.
func Info(d *mint.Draft, who Owner) *etree.Element {
	keyInfo := dsig.NS.New("KeyInfo")
	InFull(d, keyInfo, who(d))
	return keyInfo
}

// PosingAs names another's key, whichever key really signs.
func PosingAs(who Owner, form mint.KeyForm) mint.KeyForm {
	return func(d *mint.Draft, keyInfo *etree.Element, _ dsig.Key) { form(d, keyInfo, who(d)) }
}

// Both puts two forms side by side.
func Both(first, second mint.KeyForm) mint.KeyForm {
	return func(d *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
		first(d, keyInfo, key)
		second(d, keyInfo, key)
	}
}

// AsIssuerSerial names a certificate that the receiver knows.
func AsIssuerSerial(_ *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
	dsig.AddIssuerSerial(keyInfo, key.Certificate)
}

// AsX509SKI gives the certificate's subject key identifier in X509Data.
func AsX509SKI(_ *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
	dsig.NS.AddBase64(dsig.NS.Add(keyInfo, "X509Data"), "X509SKI", key.Certificate.SubjectKeyId)
}

// InsideReference puts a form into a SecurityTokenReference.
func InsideReference(form mint.KeyForm) mint.KeyForm {
	return func(d *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
		form(d, d.Edition.Secext().Add(keyInfo, "SecurityTokenReference"), key)
	}
}

// The key identifiers of the X.509 Token Profile.
var (
	AsSubjectKeyIdentifier = asKeyIdentifier(wss.SubjectKeyIdentifier, func(c *x509.Certificate) []byte { return c.SubjectKeyId })
	AsThumbprint           = asKeyIdentifier(wss.Thumbprint, func(c *x509.Certificate) []byte { sum := sha1.Sum(c.Raw); return sum[:] })
)

func asKeyIdentifier(valueType string, value func(*x509.Certificate) []byte) mint.KeyForm {
	return InsideReference(func(d *mint.Draft, str *etree.Element, key dsig.Key) {
		identifier := d.Edition.Secext().AddBase64(str, "KeyIdentifier", value(key.Certificate))
		identifier.CreateAttr("EncodingType", wss.Base64Binary)
		identifier.CreateAttr("ValueType", valueType)
	})
}

// AsSecretName gives the name under which the endpoint knows the secret.
func AsSecretName(d *mint.Draft, keyInfo *etree.Element, _ dsig.Key) {
	dsig.NS.AddText(keyInfo, "KeyName", d.SecretName)
}

// AsEncryptedKey carries a secret that only the endpoint can open.
func AsEncryptedKey(d *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
	encrypted := d.Wrap(key.Secret)
	encrypted.RemoveAttr("Id") // SAML 1.x repeats the confirmation in every statement
	keyInfo.AddChild(encrypted)
}

// AsClearSecret shows a secret to everybody, as WS-Trust does over a protected channel.
func AsClearSecret(_ *mint.Draft, keyInfo *etree.Element, key dsig.Key) {
	wssc.OASIS.Trust().AddBase64(keyInfo, "BinarySecret", key.Secret)
}

// Unnamed leaves KeyInfo out.
func Unnamed(_ *mint.Draft, keyInfo *etree.Element, _ dsig.Key) { xmldoc.Remove(keyInfo) }
