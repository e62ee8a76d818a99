package targetfile

import (
	"crypto"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/harness/internal/advice"
	"github.com/wssconform/wssconform/harness/internal/target"
	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/lists"
	"github.com/wssconform/wssconform/internal/suggest"
	"github.com/wssconform/wssconform/internal/words"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

const targetFileVersion = 1

// settings is the target file as written. A setting that is left out or has no value keeps its default.
type settings struct {
	Version          int                `yaml:"version"`
	Name             string             `yaml:"name"`
	ProductVersion   string             `yaml:"product-version"`
	Stack            result.Stack       `yaml:"stack"`
	URL              string             `yaml:"url"`
	SOAP             []spec.SOAP        `yaml:"soap"`
	Dialects         []spec.Dialect     `yaml:"dialects"`
	Draft03Edition   spec.Edition       `yaml:"draft03-edition"`
	Draft03Signature spec.SignatureForm `yaml:"draft03-signature"`
	Methods          []spec.Method      `yaml:"methods"`
	Features         []vectors.Feature  `yaml:"features"`
	Action           *string            `yaml:"action"` // may be empty
	Audience         string             `yaml:"audience"`
	Issuer           string             `yaml:"issuer"`
	Subject          string             `yaml:"subject"`
	OtherSubject     string             `yaml:"other-subject"`
	SecretName       string             `yaml:"secret-name"`
	ClockSkew        string             `yaml:"clock-skew"`
	Algorithms       algorithmSettings  `yaml:"algorithms"`
	Binding          bindingSettings    `yaml:"binding"`
	Keys             keyFiles           `yaml:"keys"`
	RevocationList   string             `yaml:"revocation-list"`
	KnownHolder      bool               `yaml:"known-holder"`
	Token            *tokenSettings     `yaml:"token"`
	Authority        authoritySettings  `yaml:"authority"`
	Message          messageSettings    `yaml:",inline"`
	Connection       connectionSettings `yaml:",inline"`
}

// target lays the settings over the defaults, and notes in file what is wrong with them.
func (s settings) target(file *targetFile) target.Target {
	t := target.Default(s.URL)
	file.check("url", target.CheckURL(s.URL))
	file.check("name", target.SetText(&t.Name, s.Name))
	file.check("product-version", target.SetText(&t.ProductVersion, s.ProductVersion))
	if t.Stack = s.Stack; s.Stack != "" {
		file.check("stack", suggest.OneOf(s.Stack, advice.Stacks()))
	}
	file.check("soap", setList(&t.SOAP, s.SOAP, []spec.SOAP{spec.SOAP11, spec.SOAP12, spec.SOAP2001}))
	file.check("dialects", setList(&t.Dialects, s.Dialects, spec.Dialects()))
	file.check("methods", setList(&t.Methods, s.Methods, []spec.Method{spec.HolderOfKey, spec.SenderVouches, spec.Bearer}))
	if len(s.Features) > 0 {
		file.check("features", setList(&t.Features, s.Features, target.KnownFeatures()))
	}
	if s.Draft03Signature != "" {
		t.Setup.Draft03Signature = s.Draft03Signature
		file.check("draft03-signature", suggest.OneOf(s.Draft03Signature, spec.SignatureForms()))
	}
	if s.Draft03Edition != "" {
		t.Setup.Draft03Edition = s.Draft03Edition
		file.check("draft03-edition", suggest.OneOf(s.Draft03Edition, spec.DraftEditions()))
	}
	if s.Action != nil {
		t.Action = ""
		file.check("action", target.SetText(&t.Action, *s.Action))
	}
	file.check("audience", target.SetText(&t.Setup.Audience, s.Audience))
	file.check("issuer", target.SetText(&t.Setup.Issuer, s.Issuer))
	file.check("subject", target.SetText(&t.Setup.Subject, s.Subject))
	file.check("other-subject", target.SetText(&t.Setup.OtherSubject, s.OtherSubject))
	if strings.EqualFold(strings.TrimSpace(t.Setup.Subject), strings.TrimSpace(t.Setup.OtherSubject)) {
		file.check("other-subject", errors.New("must differ from subject, or a forgery could not be told from the truth"))
	}
	file.check("secret-name", target.SetText(&t.Setup.SecretName, s.SecretName))
	file.check("clock-skew", setDuration(&t.Setup.ClockSkew, s.ClockSkew, 0))
	t.Setup.Binding = s.Binding.load(file)
	s.Algorithms.apply(&t, file)
	s.Message.apply(&t, file)
	checkBinding(t, file)
	s.Connection.apply(&t, file)
	s.Authority.apply(&t, file)
	s.Token.apply(&t, file)
	t.Setup.Keys = s.Keys.load(file, t)
	t.Setup.KnownHolder = s.KnownHolder
	if s.RevocationList != "" {
		file.check("revocation-list", setRevocationList(&t.Setup.Keys, file.resolve(s.RevocationList)))
	}
	file.check("tls.key", t.CheckTLSClient())
	return t
}

func setList[T ~string](setting *[]T, list, known []T) error {
	if list == nil {
		return nil
	}
	if len(list) == 0 {
		return fmt.Errorf("needs at least one of %s", words.Join(known, ", "))
	}
	*setting = nil
	for _, item := range list {
		if err := suggest.OneOf(item, known); err != nil {
			return err
		}
		*setting = lists.Including(*setting, item)
	}
	return nil
}

func setDuration(setting *time.Duration, text string, least time.Duration) error {
	if text == "" {
		return nil
	}
	duration, err := time.ParseDuration(text)
	if err != nil || duration < least {
		return fmt.Errorf("%q is not a length of time, such as 30s", text)
	}
	*setting = duration
	return nil
}

func setHash(setting *crypto.Hash, name string, names map[string]crypto.Hash) error {
	if name == "" {
		return nil
	}
	*setting = names[name]
	return suggest.OneOf(name, slices.Sorted(maps.Keys(names)))
}

func setPath(setting *string, path string) error {
	if path == "" {
		return nil
	}
	if _, err := etree.CompilePath(path); err != nil {
		return fmt.Errorf("%q is not an element path, such as //subject: %w", path, err)
	}
	*setting = path
	return nil
}

func checkHash(t target.Target, hash crypto.Hash) error {
	if hash == crypto.SHA1 && t.Has(vectors.RefusesSHA1) {
		return fmt.Errorf("SHA-1 contradicts the feature %s; choose another algorithm, or remove the feature", vectors.RefusesSHA1)
	}
	return nil
}
