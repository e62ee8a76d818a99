//go:build interop

package peers

import (
	"testing"

	"github.com/wssconform/wssconform/vectors"
)

// The paths are the ports of ping.wsdl. Metro cannot choose between policy alternatives, so each method has its own.
var metroConfigurations = []configuration{
	{name: "holder", explores: 150, finds: []vectors.VectorID{
		"explore/81377a9909", "explore/d048681b00", // Token Profile 1.1 §3.5.1.2
		"explore/bba6819ae7", // the same clause
	}, accepts: []vectors.CaseID{"holder-of-key/valid@saml11.soap11", "holder-of-key/valid@saml20.soap11"}},
	{name: "vouched", explores: 150, finds: []vectors.VectorID{
		"explore/4a62a34474", // Token Profile 1.1 §3.5.2.2
		"explore/1390a0fec9", // the same clause
	}, accepts: []vectors.CaseID{"sender-vouches/valid@saml11.soap12", "sender-vouches/valid@saml20.soap12"}},
}

func TestInteropMetro(t *testing.T) { metroStack(t).test(t) }

func metroStack(t *testing.T) stack {
	t.Helper()
	version := declaredVersion(t, "metro/pom.xml", `<metro.version>([^<]+)`)
	s := newStack(t, "metro", version, metroConfigurations...)
	s.securityFaults = []string{"WSS1717"} // the Body's digest, which Metro checks as it streams the Body
	return s
}
