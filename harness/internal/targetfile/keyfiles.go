package targetfile

import (
	"cmp"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/wssconform/wssconform/harness/internal/target"
	"github.com/wssconform/wssconform/internal/keys"
	"github.com/wssconform/wssconform/internal/textfile"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// keyFiles is the "keys" setting.
type keyFiles struct {
	Issuer   keySource `yaml:"issuer"`
	Voucher  keySource `yaml:"voucher"`
	Holder   keySource `yaml:"holder"`
	Stranger keySource `yaml:"stranger"`
	Endpoint keySource `yaml:"endpoint"`
	Client   keySource `yaml:"client"`
	IssuerEC keySource `yaml:"issuer-ec"`
	CA       keySource `yaml:"ca"`
	Secret   string    `yaml:"secret"`
}

const (
	secretFile     = "keys/secret.txt"
	minSecretBytes = 16
)

// A party is one of the identities of a target, with where it is kept.
type party struct {
	name      string
	source    keySource
	identity  *vectors.Identity
	algorithm x509.PublicKeyAlgorithm
}

func (k keyFiles) parties(of *vectors.Keys) []party {
	return []party{
		{"issuer", k.Issuer, &of.Issuer, x509.RSA},
		{"voucher", k.Voucher, &of.Voucher, x509.RSA},
		{"holder", k.Holder, &of.Holder, x509.RSA},
		{"stranger", k.Stranger, &of.Stranger, x509.RSA},
		{"endpoint", k.Endpoint, &of.Endpoint, x509.RSA},
		{"issuer-ec", k.IssuerEC, &of.IssuerEC, x509.ECDSA},
		{"client", k.Client, &of.Client, x509.RSA},
		{"ca", k.CA, &of.CA, x509.RSA},
	}
}

func (p party) usualFile() string { return "keys/" + p.name + ".pem" }

// load reads the keys. One that is left out is looked for where Create puts it, and else made if the endpoint need not know it.
func (k keyFiles) load(file *targetFile, target target.Target) vectors.Keys {
	var loaded vectors.Keys
	known := map[*vectors.Identity]bool{
		&loaded.Issuer:   target.OwnIssuer == nil,
		&loaded.Voucher:  target.Confirms(spec.SenderVouches) || target.Has(vectors.MutualTLS),
		&loaded.Holder:   target.Confirms(spec.HolderOfKey) || target.Has(vectors.MutualTLS),
		&loaded.Endpoint: target.Has(vectors.Encryption) || target.Has(vectors.SignatureConfirmation) || target.EncryptsForEndpoint(),
		&loaded.Client:   target.NeedsClient(),
		&loaded.IssuerEC: target.Has(vectors.ECDSA),
	}
	parties := k.parties(&loaded)
	for i, p := range parties {
		spare := !p.source.given() && !known[p.identity]
		if p.source.File == "" && p.source.Certificate == "" {
			p.source.File = p.usualFile()
		}
		if spare && (p.identity == &loaded.IssuerEC || p.identity == &loaded.Client || p.identity == &loaded.CA) {
			continue
		}
		if _, err := os.Stat(p.source.path(file)); spare && errors.Is(err, fs.ErrNotExist) {
			file.check("keys."+p.name, p.makeKey())
		} else {
			file.check("keys."+p.name, p.load(file, p.identity == &loaded.Endpoint, parties[:i]))
		}
	}
	file.check("keys.ca", checkCA(loaded))
	if k.Secret != "" || target.Has(vectors.SharedSecret) {
		file.check("keys.secret", setSecret(&loaded.Secret, file.resolve(cmp.Or(k.Secret, secretFile))))
	}
	return loaded
}

func (p party) makeKey() error {
	made, err := keys.New(keys.RSA, "wssconform "+p.name, time.Now())
	*p.identity = vectors.Identity(made)
	return err
}

func setSecret(setting *[]byte, path string) error {
	text, err := textfile.Read(path)
	if err != nil {
		return err
	}
	*setting, err = base64.StdEncoding.DecodeString(strings.TrimSpace(text))
	if err != nil || len(*setting) < minSecretBytes {
		return fmt.Errorf(`%s must hold at least %d bytes in base64, as "openssl rand -base64 32" prints`, path, minSecretBytes)
	}
	return nil
}

// load refuses keys that would make a valid message invalid or a forgery genuine: the endpoint would get the blame.
func (p party) load(file *targetFile, certificateWillDo bool, others []party) error {
	bundle, err := p.source.read(file)
	if err != nil {
		return err
	}
	path := p.source.path(file)
	identity, err := bundle.Identity()
	if bundle.Key == nil && certificateWillDo {
		identity.Certificate, err = bundle.Leaf()
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	certificate := identity.Certificate
	if certificate.PublicKeyAlgorithm != p.algorithm {
		return fmt.Errorf("%s: give an %s key, not %s", path, p.algorithm, certificate.PublicKeyAlgorithm)
	}
	if now := time.Now(); now.Before(certificate.NotBefore) || now.After(certificate.NotAfter) {
		return fmt.Errorf("%s: the certificate is valid only from %s to %s; give a current one",
			path, certificate.NotBefore.Format(time.DateOnly), certificate.NotAfter.Format(time.DateOnly))
	}
	for _, other := range others {
		if other.identity.Key != nil && keys.Same(other.identity.Key.Public(), certificate.PublicKey) {
			return fmt.Errorf("%s holds the key of the %s; each party needs a key of its own", path, other.name)
		}
	}
	*p.identity = vectors.Identity(identity)
	return nil
}
