package facts

import (
	"iter"
	"slices"
	"sync"

	"github.com/wssconform/wssconform/internal/dsig"
	"github.com/wssconform/wssconform/internal/saml"
)

// A Claim is a subject of an assertion, which the message has to confirm.
type Claim struct {
	Assertion *Assertion
	Subject   saml.Subject
	Offered   []Confirmation
}

// A Confirmation is one way to confirm a subject.
type Confirmation struct {
	saml.Confirmation
	// Keys are those of its keys that can be read.
	Keys func() []dsig.Key
}

// addClaims lists the subjects of the selected assertions.
func (m *Message) addClaims() error {
	for _, a := range m.Assertions {
		count := 0
		for _, subject := range a.Subjects {
			if count += max(1, len(subject.Confirmations)); count > maxConfirmations {
				return OverLimit(maxConfirmations, "subject confirmations in one assertion")
			}
			c := &Claim{Assertion: a, Subject: subject}
			for _, confirmation := range subject.Confirmations {
				c.Offered = append(c.Offered, Confirmation{confirmation, sync.OnceValue(func() []dsig.Key { return m.keysOf(confirmation) })})
			}
			m.Claims = append(m.Claims, c)
		}
	}
	return nil
}

func (m *Message) keysOf(confirmation saml.Confirmation) []dsig.Key {
	var keys []dsig.Key
	for _, keyInfo := range confirmation.KeyInfos[:min(len(confirmation.KeyInfos), MaxKeys)] {
		keys = append(keys, m.KeysIn(keyInfo)...) // a key that cannot be read cannot be proved
	}
	return keys
}

// Confirmations yields those of every claim.
func (m *Message) Confirmations() iter.Seq[Confirmation] {
	return func(yield func(Confirmation) bool) {
		for _, c := range m.Claims {
			for _, confirmation := range c.Offered {
				if !yield(confirmation) {
					return
				}
			}
		}
	}
}

// ConfirmationKeys lists the different keys that may confirm a subject of a.
func (m *Message) ConfirmationKeys(a *Assertion) []dsig.Key {
	var keys []dsig.Key
	for _, c := range m.Claims {
		if c.Assertion != a {
			continue
		}
		for _, confirmation := range c.Offered {
			for _, key := range confirmation.Keys() {
				if len(keys) < MaxKeys && !slices.ContainsFunc(keys, key.Same) {
					keys = append(keys, key)
				}
			}
		}
	}
	return keys
}
