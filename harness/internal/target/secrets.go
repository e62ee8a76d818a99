package target

import (
	"encoding/base64"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/wssconform/wssconform/harness/internal/redact"
	"github.com/wssconform/wssconform/vectors"
)

func (t Target) secrets() []string {
	secrets := append(slices.Clone(t.Secrets), base64.StdEncoding.EncodeToString(t.Setup.Keys.Secret))
	if t.OwnIssuer != nil && t.OwnIssuer.STS != nil {
		secrets = append(secrets, t.OwnIssuer.STS.Password)
	}
	for name, values := range t.HTTPHeaders {
		if redact.NamesSecret(name) {
			for _, value := range values {
				secrets = append(secrets, redact.CredentialsIn(value)...)
			}
		}
	}
	for _, address := range []string{t.Setup.URL, t.MutualURL} {
		parsed, err := url.Parse(address)
		if err != nil {
			continue
		}
		for pair := range strings.SplitSeq(parsed.RawQuery+"&"+t.Query, "&") {
			if name, value, _ := strings.Cut(pair, "="); redact.NamesSecret(name) {
				unescaped, _ := url.QueryUnescape(value) // empty if there is no other spelling
				secrets = append(secrets, value, unescaped)
			}
		}
		if proxy, _ := t.ProxyFor(parsed); proxy != nil && proxy.User != nil {
			password, _ := proxy.User.Password()
			secrets = append(secrets, password, base64.StdEncoding.EncodeToString([]byte(proxy.User.Username()+":"+password)))
		}
	}
	return secrets
}

// secretFields are the secrets that the target puts into every message.
func (t Target) secretFields() []redact.Field {
	var fields []redact.Field
	for _, template := range []string{t.Setup.Headers, t.Setup.Body} {
		for _, field := range redact.FieldsIn(InSOAP11(template)) {
			for _, fixed := range Placeholder.Split(field.Value, -1) {
				fields = append(fields, redact.Field{Name: field.Name, Value: fixed})
			}
		}
	}
	for _, a := range t.Setup.Attributes {
		fields = append(fields, redact.FieldsOfAttribute([]string{a.Name, a.FriendlyName}, a.Values, a.XMLValues)...)
	}
	return fields
}

// Scrubber hides the target's passwords and tokens. Making one reads the Body and the headers.
func (t Target) Scrubber() redact.Scrubber {
	return redact.New(t.secrets()...).With(t.secretFields()...)
}

// Differ returns vectors.Difference for the target. It hides the secrets first, since a difference clips long lines.
func (t Target) Differ() func(twin, own vectors.Message) []vectors.DiffLine {
	scrubber := t.HidingTokens(t.Scrubber())
	hidden := func(m vectors.Message) vectors.Message {
		hide := scrubber.WithKeys(m.Entropy).HideInMessage
		m.XML, m.Plaintext, m.Prelude, m.Hosted = hide(m.XML), hide(m.Plaintext), hide(m.Prelude), maps.Clone(m.Hosted)
		m.Before = slices.Clone(m.Before)
		for i, step := range m.Before {
			m.Before[i].XML, m.Before[i].Plaintext = hide(step.XML), hide(step.Plaintext)
		}
		for id, assertion := range m.Hosted {
			m.Hosted[id] = hide(assertion)
		}
		if m.Tampered != nil {
			m.Tampered = &vectors.Tampering{Signed: hide(m.Tampered.Signed), Sent: hide(m.Tampered.Sent)}
		}
		return m
	}
	return func(twin, own vectors.Message) []vectors.DiffLine {
		lines := vectors.Difference(t.Setup, hidden(twin), hidden(own))
		for i := range lines {
			lines[i].Text = scrubber.Hide(lines[i].Text) // for what a message does not hold, such as its action
		}
		return lines
	}
}
