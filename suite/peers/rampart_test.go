//go:build interop

package peers

import (
	"testing"

	"github.com/wssconform/wssconform/vectors"
)

// The paths are the services of services.xml.
func TestInteropRampart(t *testing.T) {
	known := launch{initFlags: "--known-holder"}
	newStack(t, "rampart", declaredVersion(t, "rampart/pom.xml", `<rampart.version>([^<]+)`),
		configuration{name: "holder", launch: known, accepts: []vectors.CaseID{"holder-of-key/valid@saml11.soap11", "holder-of-key/valid@saml20.soap11"}},
		configuration{name: "vouched", launch: known, accepts: []vectors.CaseID{"sender-vouches/valid@saml11.soap12", "sender-vouches/valid@saml20.soap12"}},
	).test(t)
}
