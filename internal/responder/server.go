package responder

import (
	"cmp"
	"io"
	"net/http"

	"github.com/wssconform/wssconform/internal/saml"
	"github.com/wssconform/wssconform/internal/soap"
	"github.com/wssconform/wssconform/internal/xmldoc"
)

const maxRequestBytes = 64 << 10

// A Server is a SAML authority that answers with the assertion that it finds for an ID, or nil.
type Server func(id string) []byte

func (find Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-cache, no-store")
	w.Header().Set("Pragma", "no-cache")
	if r.Method == http.MethodPost {
		find.serveSOAP(w, r)
		return
	}
	assertion := find(r.URL.Query().Get("ID"))
	if assertion == nil {
		http.Error(w, "No assertion has that ID.", http.StatusNotFound)
		return
	}
	w.Header().Set("Content-Type", assertionMediaType)
	_, _ = w.Write(assertion) // a client that has gone needs no answer
}

func (find Server) serveSOAP(w http.ResponseWriter, r *http.Request) {
	reply, status := find.answer(http.MaxBytesReader(w, r.Body, maxRequestBytes)), http.StatusOK
	if reply == nil {
		reply, status = soap.NewFault(soap.V11, soap.Fault{Code: soap.V11.SenderCode(), Reason: "Send a samlp:Request of SAML 1.x in a SOAP 1.1 envelope."})
	}
	w.Header().Set("Content-Type", soap.V11.ContentType("utf-8"))
	w.WriteHeader(status)
	_, _ = w.Write(xmldoc.WriteDocument(reply.Root))
}

// answer reports success even when it finds nothing, as SAML does for a query without results.
func (find Server) answer(body io.Reader) *soap.Envelope {
	data, err := io.ReadAll(body)
	if err != nil {
		return nil
	}
	doc, err := xmldoc.Read(data)
	if err != nil {
		return nil
	}
	request := messageIn(doc.Root, "Request")
	if request == nil {
		return nil
	}
	reply, response := newMessage("Response", cmp.Or(xmldoc.Attr(request, "MinorVersion"), "1"))
	response.CreateAttr("InResponseTo", xmldoc.Attr(request, "RequestID"))
	saml.Protocol1.Add(saml.Protocol1.Add(response, "Status"), "StatusCode").CreateAttr("Value", saml.Protocol1.Prefix+":Success")
	for _, reference := range xmldoc.Children(request, saml.NS1.Name("AssertionIDReference")) {
		if assertion := find(xmldoc.Trim(xmldoc.Text(reference))); xmldoc.AddContent(response, string(assertion)) != nil {
			return nil
		}
	}
	for _, later := range xmldoc.Children(response, saml.NS2.Name("Assertion")) { // which a response of SAML 1.x cannot hold
		xmldoc.Remove(later)
	}
	return reply
}
