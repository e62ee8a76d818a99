//go:build interop

package peers

import (
	"testing"

	"github.com/wssconform/wssconform/vectors"
)

func TestInteropSpringWS(t *testing.T) {
	bothMethods := []vectors.CaseID{
		"holder-of-key/valid@saml11.soap11", "holder-of-key/valid@saml20.soap11", "sender-vouches/valid@saml11.soap11", "sender-vouches/valid@saml20.soap11",
	}
	newStack(t, "spring-ws", declaredVersion(t, "spring-ws/pom.xml", `<spring-ws.version>([^<]+)`),
		configuration{name: "unknown-holder", only: "*/valid", settings: "url: $HTTP/ping\nsoap: [soap11]"},
		configuration{name: "stock", launch: launch{initFlags: "--known-holder"}, accepts: bothMethods},
		configuration{name: "hardened", launch: launch{jvmFlags: "-Dspring.profiles.active=hardened"}, hardened: true, accepts: bothMethods, explores: 150},
	).test(t)
}
