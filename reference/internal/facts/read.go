package facts

import (
	"context"
	"errors"
	"fmt"

	"github.com/beevik/etree"

	"github.com/wssconform/wssconform/internal/dsig"
	"github.com/wssconform/wssconform/internal/saml"
	"github.com/wssconform/wssconform/internal/soap"
	"github.com/wssconform/wssconform/internal/wss"
	"github.com/wssconform/wssconform/internal/wssc"
	"github.com/wssconform/wssconform/internal/xmldoc"
	"github.com/wssconform/wssconform/reference/internal/policy"
)

// Read reads a request as a receiver does, and fetches remote assertions from the policy's Authorities.
// What goes wrong is a fact too: see Message.Unreadable.
func Read(ctx context.Context, request Request, p *policy.Policy) *Message {
	m := &Message{Policy: p, Client: request.Client, known: p.Certificates()}
	m.Doc, m.Unreadable = xmldoc.Options{Charset: request.Charset, Tolerant: true, Fold: "Body"}.Read(request.XML)
	if m.Unreadable == nil {
		m.openEnvelope(ctx)
	}
	return m
}

// ReadSealed reads a request as anybody could: it decrypts nothing and fetches nothing.
func ReadSealed(ctx context.Context, request Request, p *policy.Policy) *Message {
	keyless := *p
	keyless.DecryptionKey, keyless.Secrets, keyless.Authorities = nil, nil, nil
	return Read(ctx, request, &keyless)
}

// ReadToInspect also takes a bare assertion or WS-Trust response, an envelope without a Body, and a Security header for anybody, and it notes lines.
// trustsChains says that the caller may come to trust signers that p does not list.
func ReadToInspect(request Request, p *policy.Policy, trustsChains bool) (*Message, error) {
	doc, err := xmldoc.Options{Charset: request.Charset, Tolerant: true, Lines: true}.Read(request.XML)
	if err != nil {
		return nil, err
	}
	m := &Message{Policy: p, Client: request.Client, Doc: doc, known: p.Certificates(), inspecting: true, trustsChains: trustsChains}
	if saml.IsAssertion(doc.Root) {
		m.selectAssertion(doc.Root)
		if err := m.WithinLimits(); err != nil {
			return nil, err
		}
		return m, m.addClaims()
	}
	if err := m.selectIssued(doc.Root); m.Issued {
		return m, err
	}
	m.openEnvelope(context.Background())
	if errors.Is(m.Unreadable, soap.ErrVersion) {
		return nil, fmt.Errorf("%w; give a SOAP envelope or a SAML assertion%s", m.Unreadable, Misspelt(doc.Root))
	}
	return m, m.Unreadable
}

func (m *Message) openEnvelope(ctx context.Context) {
	m.Envelope, m.Unreadable = soap.Open(m.Doc.Root)
	if m.Bodiless = m.inspecting && errors.Is(m.Unreadable, soap.ErrNoBody); m.Bodiless { // people cut it off before sharing a message
		xmldoc.NamespaceOf(m.Doc.Root).Add(m.Doc.Root, "Body")
		m.Envelope, m.Unreadable = soap.Open(m.Doc.Root)
	}
	if m.Unreadable != nil {
		return
	}
	if !m.countElements(m.Envelope.Header) {
		m.Envelope, m.Unreadable = nil, m.WithinLimits()
		return
	}
	m.findHeaders(m.Envelope.Blocks())
	if len(m.Headers) == 0 && m.inspecting && m.Envelope.Header != nil { // whoever it is for, it is what there is to inspect
		m.findHeaders(m.Envelope.Header.ChildElements())
		m.Headers = m.Headers[:min(1, len(m.Headers))]
	}
	if len(m.Headers) > 0 {
		if m.Unreadable = m.readHeader(ctx, m.Headers[0]); m.Unreadable != nil {
			m.Envelope = nil
		}
	}
}

func (m *Message) findHeaders(blocks []*etree.Element) {
	for _, block := range blocks {
		if edition := wss.EditionOf(block, "Security"); m.Policy.Speaks(edition) || m.inspecting && edition != "" {
			m.Headers = append(m.Headers, block)
		}
	}
}

func (m *Message) readHeader(ctx context.Context, header *etree.Element) error {
	m.Edition = wss.EditionOf(header, "Security")
	if m.decrypt(header); m.Decryption.Opened > 0 {
		m.spent.elements = 0
		m.countElements(m.Envelope.Header)
	}
	if err := m.WithinLimits(); err != nil {
		return err
	}
	m.findTimestampBlocks(header)
	for el := range xmldoc.Elements(header) {
		switch {
		case saml.IsAssertion(el):
			m.selectAssertion(el)
		case wss.IsTokenReference(el):
			m.follow(ctx, el)
		case wssc.EditionOf(el, "DerivedKeyToken") != "":
			m.followKeyInfo(ctx, el)
		case xmldoc.Is(el, m.Edition.Utility().Name("Timestamp")):
			m.Timestamps = append(m.Timestamps, el)
		case xmldoc.Is(el, dsig.NS.Name("Signature")):
			m.Signatures = append(m.Signatures, m.readSignature(el, nil))
			m.followKeyInfo(ctx, xmldoc.Child(el, dsig.NS.Name("KeyInfo")))
		}
		if err := m.WithinLimits(); err != nil {
			return err
		}
	}
	return m.addClaims()
}

// findTimestampBlocks takes in a Timestamp that is a header block of its own, as the early editions had it.
func (m *Message) findTimestampBlocks(header *etree.Element) {
	if m.Edition == wss.Standard {
		return
	}
	for block := range xmldoc.Elements(m.Envelope.Header) {
		if !xmldoc.Is(block, m.Edition.Utility().Name("Timestamp")) {
			continue
		}
		if actor := m.Envelope.Actor(block); actor == "" || actor == m.Envelope.Version.Next() || actor == m.Envelope.Actor(header) {
			m.Timestamps = append(m.Timestamps, block)
		}
	}
}
