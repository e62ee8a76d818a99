package targetfile

import (
	"bytes"
	"crypto"
	"crypto/tls"
	"crypto/x509"
	"embed"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"unicode"
	"unicode/utf8"

	"github.com/wssconform/wssconform/harness/internal/advice"
	"github.com/wssconform/wssconform/harness/internal/target"
	"github.com/wssconform/wssconform/internal/keys"
	"github.com/wssconform/wssconform/internal/newfiles"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

// storePassword is Java's customary one. The stores hold only test keys.
const storePassword = "changeit"

//go:embed templates/*.tmpl
var templateFiles embed.FS

const schemaFile = "target.schema.json"

//go:embed templates/target.schema.json
var targetSchema []byte

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"quoted":        quoted,
	"usual":         func() target.Target { return target.Default("") },
	"features":      func() []target.Feature { return target.Features },
	"stacks":        advice.Stacks,
	"tlsClients":    tlsClients,
	"authorityURL":  target.AuthorityURLOf,
	"password":      func() string { return storePassword },
	"signature":     func(hash crypto.Hash) string { return target.NameOf(hash, target.SignatureNames) },
	"digest":        func(hash crypto.Hash) string { return target.NameOf(hash, target.DigestNames) },
	"tlsVersion":    func(version uint16) string { return target.NameOf(version, tlsVersions) },
	"renegotiation": func(support tls.RenegotiationSupport) string { return target.NameOf(support, renegotiations) },
}).ParseFS(templateFiles, "templates/*.tmpl"))

// Create writes dir/target.yaml with the files that it names, and dir/trust with what the endpoint has to trust.
// The comments open the target file. It replaces no file, and leaves none behind if it fails.
func Create(t target.Target, dir string, comments ...string) error {
	if t.Proxy != nil || len(t.HTTPHeaders) > 0 {
		return errors.New("a proxy and HTTP headers may hold secrets, so they are not written; add them to the target file afterwards")
	}
	if t.OwnIssuer != nil {
		return errors.New(`an issuer of the target's own is not written; add "token" to the target file afterwards`)
	}
	t = t.WithoutIdleSettings()
	if err := t.CheckBinding(); err != nil {
		return err
	}
	var files fileSet
	for _, p := range (keyFiles{}).parties(&t.Setup.Keys) {
		if p.identity.Key != nil {
			files.add(p.usualFile(), secret)(keys.Identity(*p.identity).PEM())
		} else if p.identity.Certificate != nil {
			files.add(p.usualFile(), public)(keys.CertificatePEM(p.identity.Certificate), nil)
		}
	}
	if shared := t.Setup.Keys.Secret; shared != nil {
		files.add(secretFile, secret)([]byte(base64.StdEncoding.EncodeToString(shared)+"\n"), nil)
	}
	if endpoint := t.Setup.Keys.Endpoint; endpoint.Key != nil {
		files.add("keys/endpoint.p12", secret)(keys.Identity(endpoint).PKCS12(storePassword))
	}
	addTrust(t, &files)
	if len(t.TLSRoots) > 0 {
		files.add("tls-ca.pem", public)(keys.CertificatePEM(t.TLSRoots...), nil)
	}
	files.add("body.xml", public)([]byte(t.Setup.Body+"\n"), nil)
	if t.Setup.Headers != "" {
		files.add("headers.xml", public)([]byte(t.Setup.Headers+"\n"), nil)
	}
	if t.TLSClient != nil {
		files.add("keys/tls-client.pem", secret)(keys.ChainPEM(*t.TLSClient))
	}
	files.add(schemaFile, public)(targetSchema, nil)
	text, err := render(t, "target.yaml.tmpl")
	files.add("target.yaml", public)(slices.Concat([]byte("# yaml-language-server: $schema="+schemaFile+"\n"), asComments(comments), text), err)
	if files.err != nil {
		return files.err
	}
	err = newfiles.Create(dir, files.files)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%w; nothing was written, so choose another folder", err)
	}
	return err
}

// quoted spares XML the escapes of its own quotes.
func quoted(text string) string {
	if strings.Contains(text, `"`) && !strings.ContainsFunc(text, func(r rune) bool { return r == '\'' || !unicode.IsPrint(r) }) {
		return "'" + text + "'"
	}
	return strconv.Quote(text)
}

// asComments keeps each line a comment, whatever it holds: some come from a WSDL.
func asComments(comments []string) []byte {
	var text []byte
	for _, comment := range comments {
		for line := range strings.SplitSeq(comment, "\n") {
			line = strings.Map(func(r rune) rune {
				if !unicode.IsGraphic(r) || r == utf8.RuneError {
					return ' '
				}
				return r
			}, line)
			text = fmt.Appendln(text, strings.TrimSpace("# "+line))
		}
	}
	return text
}

// addTrust writes no certificate that a case would then blame the endpoint for trusting.
func addTrust(t target.Target, files *fileSet) {
	parties := t.Setup.Keys
	trusted := map[string]*x509.Certificate{"issuer": parties.Issuer.Certificate}
	if parties.IssuerEC.Certificate != nil {
		trusted["issuer-ec"] = parties.IssuerEC.Certificate
	}
	if t.Confirms(spec.SenderVouches) {
		trusted["voucher"] = parties.Voucher.Certificate
	}
	if parties.Client.Certificate != nil { // also without a binding that needs it, since a check may find one
		trusted["client"] = parties.Client.Certificate
	}
	if t.Setup.KnownHolder {
		trusted["holder"] = parties.Holder.Certificate
	}
	if parties.CA.Key != nil {
		trusted["ca"] = parties.CA.Certificate
		files.add("trust/ca.crl", public)(revocationListPEM(parties))
	}
	for alias, certificate := range trusted {
		files.add("trust/"+alias+".pem", public)(keys.CertificatePEM(certificate), nil)
	}
	files.add("trust/truststore.p12", public)(keys.TrustStore(trusted, storePassword))
	if clients := tlsClients(t); len(clients) > 0 {
		files.add("trust/tls-clients.pem", public)(keys.CertificatePEM(clients...), nil)
	}
	files.add("trust/README.md", public)(render(t, "trust.md.tmpl"))
}

// tlsClients are the certificates that the endpoint's TLS layer may have to admit.
func tlsClients(t target.Target) (clients []*x509.Certificate) {
	if t.Confirms(spec.SenderVouches) || t.Has(vectors.MutualTLS) {
		clients = append(clients, t.Setup.Keys.Voucher.Certificate, t.Setup.Keys.Holder.Certificate)
	}
	if own := t.TLSClient; own != nil && own.Leaf != nil && !slices.ContainsFunc(clients, own.Leaf.Equal) {
		clients = append(clients, own.Leaf)
	}
	return clients
}

const secret, public fs.FileMode = 0o600, 0o644

// A fileSet gathers files, and the errors of encoding them.
type fileSet struct {
	files []newfiles.File
	err   error
}

func (s *fileSet) add(path string, mode fs.FileMode) func(data []byte, err error) {
	return func(data []byte, err error) {
		s.files = append(s.files, newfiles.File{Path: path, Data: data, Mode: mode})
		s.err = errors.Join(s.err, err)
	}
}

func render(t target.Target, name string) ([]byte, error) {
	var text bytes.Buffer
	err := templates.ExecuteTemplate(&text, name, t)
	return text.Bytes(), err
}
