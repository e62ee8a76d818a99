package responder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/wssconform/wssconform/internal/saml"
	"github.com/wssconform/wssconform/internal/soap"
)

func assertion(version saml.Version, id, content string) []byte {
	if version == saml.V20 {
		return fmt.Appendf(nil, `<Assertion xmlns="urn:oasis:names:tc:SAML:2.0:assertion" Version="2.0" ID="%s">%s</Assertion>`, id, content)
	}
	return fmt.Appendf(nil, `<Assertion xmlns="urn:oasis:names:tc:SAML:1.0:assertion" MajorVersion="1" MinorVersion="%s" AssertionID="%s">%s</Assertion>`, version[2:], id, content)
}

// serve counts the requests that reach handler.
func serve(t *testing.T, handler http.Handler) (address string, requests *atomic.Int32) {
	t.Helper()
	requests = new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		handler.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL, requests
}

var anyAssertion = Server(func(id string) []byte { return assertion(saml.V20, id, "") })

func TestFetchByBothBindings(t *testing.T) {
	for version, method := range map[saml.Version]string{saml.V10: http.MethodPost, saml.V11: http.MethodPost, saml.V20: http.MethodGet} {
		hosted := map[string][]byte{
			"found": assertion(version, "found", ""), "wrong": assertion(version, "another", ""), "other": []byte(`<a ID="other"/>`),
			"large": assertion(version, "large", strings.Repeat("x", MaxBytes-2000)), "huge": assertion(version, "huge", strings.Repeat("x", MaxBytes)),
		}
		address, _ := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if r.Method != method {
				t.Errorf("SAML %s was asked for by %s", version, r.Method)
			}
			Server(func(id string) []byte { return hosted[id] }).ServeHTTP(w, r)
		}))
		unknown := map[string]string{http.MethodPost: "did not answer with", http.MethodGet: "HTTP 404"}[method]
		for id, want := range map[string]string{
			"found": "", "large": "", "unknown": unknown, "wrong": "did not answer with", "other": "did not answer with", "huge": "exceeds the limit",
		} {
			got, err := Client{Allowed: []string{address}}.Fetch(t.Context(), address+"/?ID="+id, id, version)
			if want == "" && (err != nil || saml.IDOf(got) != id) || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
				t.Errorf("SAML %s, %s: got %v, want %q", version, id, err, want)
			}
		}
	}
}

func TestTheSOAPBindingHandsOutNoSAML2Assertion(t *testing.T) {
	address, _ := serve(t, anyAssertion)
	if _, err := (Client{Allowed: []string{address}}).Fetch(t.Context(), address, "a", saml.V11); err == nil || !strings.Contains(err.Error(), "did not answer with") {
		t.Errorf("got %v", err)
	}
}

func TestSOAPAnswerMustBeASuccessForTheRequest(t *testing.T) {
	for old, replacement := range map[string]string{`InResponseTo="`: `InResponseTo="x`, ":Success": ":Responder"} {
		address, _ := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			reply := httptest.NewRecorder()
			Server(func(id string) []byte { return assertion(saml.V11, id, "") }).ServeHTTP(reply, r)
			fmt.Fprint(w, strings.Replace(reply.Body.String(), old, replacement, 1))
		}))
		if _, err := (Client{Allowed: []string{address}}).Fetch(t.Context(), address, "a", saml.V11); err == nil || !strings.Contains(err.Error(), "not a successful") {
			t.Errorf("with %s: %v", replacement, err)
		}
	}
}

func TestOnlyListedAuthoritiesAreAsked(t *testing.T) {
	listed, listedRequests := serve(t, anyAssertion)
	other, otherRequests := serve(t, anyAssertion)
	client := Client{Allowed: []string{listed + "/saml"}}
	host := strings.TrimPrefix(listed, "http://")
	for _, location := range []string{
		listed, listed + "/samlx", listed + "/saml/../admin", listed + "/saml/%2e%2e/admin", listed + "/saml/%252e%252e/admin",
		listed + "/saml%2f..%2fadmin", listed + "/saml/..;/admin", listed + `/saml/..\admin`, listed + "//saml", listed + "/?/saml", listed + "/#/saml",
		other + "/saml", "http://" + host + "@" + strings.TrimPrefix(other, "http://") + "/saml", "http://user@" + host + "/saml",
		"https://" + host + "/saml", "//" + host + "/saml", "",
	} {
		for _, version := range []saml.Version{saml.V11, saml.V20} {
			if _, err := client.Fetch(t.Context(), location, "a", version); err == nil || !strings.Contains(err.Error(), "not an authority") {
				t.Errorf("%s: %v", location, err)
			}
		}
	}
	if _, err := (Client{}).Fetch(t.Context(), listed+"/saml?ID=a", "a", saml.V20); err == nil {
		t.Error("an empty list allows something")
	}
	if sent := listedRequests.Load() + otherRequests.Load(); sent > 0 {
		t.Errorf("%d requests were sent", sent)
	}
	for _, path := range []string{"/saml", "/saml/", "/saml/below"} {
		if _, err := client.Fetch(t.Context(), listed+path+"?ID=a", "a", saml.V20); err != nil {
			t.Error(err)
		}
	}
}

func TestRedirectIsNotFollowed(t *testing.T) {
	other, requests := serve(t, anyAssertion)
	listed, _ := serve(t, http.RedirectHandler(other+"/?ID=a", http.StatusTemporaryRedirect))
	for _, version := range []saml.Version{saml.V11, saml.V20} {
		_, err := Client{Allowed: []string{listed}}.Fetch(t.Context(), listed, "a", version)
		if err == nil || !strings.Contains(err.Error(), "HTTP 307") || requests.Load() > 0 {
			t.Errorf("error %v, %d requests elsewhere", err, requests.Load())
		}
	}
}

func TestStalledAnswerEndsAtTheTimeLimit(t *testing.T) {
	t.Parallel()
	address, _ := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_ = http.NewResponseController(w).Flush()
		select {
		case <-r.Context().Done():
		case <-time.After(6 * Timeout):
		}
	}))
	if _, err := (Client{Allowed: []string{address}}).Fetch(t.Context(), address, "a", saml.V20); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestServerAnswersABadRequestWithAFault(t *testing.T) {
	envelope := func(content string) string {
		return `<Envelope xmlns="` + soap.V11.Namespace().URI + `"><Body>` + content + `</Body></Envelope>`
	}
	request := `<Request xmlns="` + saml.Protocol1.URI + `"/>`
	for body, want := range map[string]string{
		envelope(request): ":Success", "": "faultcode", "<a/>": "faultcode", envelope("<a/>"): "faultcode",
		envelope(request + strings.Repeat(" ", maxRequestBytes)): "faultcode",
	} {
		reply := httptest.NewRecorder()
		anyAssertion.ServeHTTP(reply, httptest.NewRequest(http.MethodPost, "/", strings.NewReader(body)))
		if text, _ := io.ReadAll(reply.Body); !strings.Contains(string(text), want) {
			t.Errorf("%.80s: %s", body, text)
		}
	}
}
