package facts

import (
	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/saml"
	"github.com/wssconform/wssconform/internal/xmldoc"
)

// requestedTokens finds the RequestedSecurityToken elements of a WS-Trust response. The names are the same in every edition.
func requestedTokens(el *etree.Element) (holders []*etree.Element) {
	if el == nil || el.Tag != "RequestSecurityTokenResponse" && el.Tag != "RequestSecurityTokenResponseCollection" {
		return nil
	}
	for child := range xmldoc.Elements(el) {
		if child.Tag == "RequestedSecurityToken" {
			holders = append(holders, child)
		}
		holders = append(holders, requestedTokens(child)...)
	}
	return holders
}

// ReadIssued reads what an STS issues in the Body as bare assertions, since the reply does not present them.
// It returns nil for any other message, and for one that has an assertion of its own.
func (m *Message) ReadIssued() (*Message, error) {
	if m.Envelope == nil || len(m.Assertions) > 0 {
		return nil, nil
	}
	issued := &Message{Policy: m.Policy, Doc: m.Doc, known: m.known, inspecting: true, trustsChains: m.trustsChains}
	err := issued.selectIssued(xmldoc.First(m.Envelope.Body))
	if err != nil || len(issued.Assertions) == 0 && !issued.Decryption.Tried() {
		return nil, err
	}
	return issued, nil
}

func (m *Message) selectIssued(response *etree.Element) error {
	for _, holder := range requestedTokens(response) {
		m.Issued = true
		m.decrypt(holder)
		for el := range xmldoc.Elements(holder) {
			if saml.IsAssertion(el) {
				m.selectAssertion(el)
			}
			if err := m.WithinLimits(); err != nil {
				return err
			}
		}
	}
	return m.addClaims()
}
