//go:build interop

package peers

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/wssconform/wssconform/vectors"
)

func TestInteropGSOAP(t *testing.T) {
	need(t, "make", "cc", "soapcpp2", "pkg-config")
	version, err := exec.CommandContext(t.Context(), "pkg-config", "--modversion", "gsoapssl").Output()
	if err != nil {
		t.Fatalf("pkg-config does not know gsoapssl; install libgsoap-dev: %v", err)
	}
	newStack(t, "gsoap", strings.TrimSpace(string(version)),
		configuration{name: "bearer", accepts: []vectors.CaseID{"bearer/valid@saml11.soap12", "bearer/valid@saml20.soap12"}},
	).test(t)
}
