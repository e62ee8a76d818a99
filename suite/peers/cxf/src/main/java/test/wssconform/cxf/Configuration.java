package test.wssconform.cxf;

import java.security.GeneralSecurityException;
import java.util.HashMap;
import org.apache.cxf.jaxws.EndpointImpl;

/** One way to secure Ping, served at the path {@code /name}. Unless it is hardened, every check in it is CXF's own. */
final class Configuration {
    /** Sets an endpoint up before it is published. */
    interface Security {
        void apply(EndpointImpl endpoint, SecuritySettings settings) throws GeneralSecurityException;
    }

    static final Configuration[] ALL = {
        new Configuration("policy", "PingPort", PolicySecurity::apply),
        new Configuration("transport", "TransportPort", PolicySecurity::apply),
        new Configuration("interceptor", "PlainPort", InterceptorSecurity::signed),
        new Configuration("bearer", "PlainPort", InterceptorSecurity::bearer),
        new Configuration("holder", "ordinary.wsdl", "HolderPort", PolicySecurity::ordinary),
        new Configuration("vouched", "ordinary.wsdl", "VouchedPort", PolicySecurity::ordinary),
        new Configuration("endorsed", "ordinary.wsdl", "EndorsedPort", PolicySecurity::ordinary),
        new Configuration("streaming", "StreamingPort", PolicySecurity::streaming),
        new Configuration("streaming-transport", "TransportPort", PolicySecurity::streaming),
        new Configuration("constrained", "PingPort", PolicySecurity::constrained),
        new Configuration("hardened", "PingPort", hardened(PolicySecurity::apply, "/hardened")),
        new Configuration("hardened-transport", "TransportPort", hardened(PolicySecurity::apply, "/hardened-transport")),
        new Configuration("hardened-interceptor", "PlainPort", hardened(InterceptorSecurity::signed, "/hardened-interceptor")),
        new Configuration("no-confirmation", "PlainPort", Misconfigured::withoutConfirmation),
        new Configuration("no-audience", "PlainPort", Misconfigured::withoutAudience),
        new Configuration("no-coverage", "PlainPort", Misconfigured::withoutCoverage),
        new Configuration("no-replay-cache", "PlainPort", Misconfigured::withoutReplayCache),
    };

    final String name;
    final String wsdl;
    /** The port in the WSDL, whose binding carries the policy if there is one. */
    final String port;
    final Security security;

    private static Security hardened(Security stock, String path) {
        return (endpoint, settings) -> {
            // Without the shared properties, as in a service that has only followed the guide.
            endpoint.setProperties(new HashMap<>());
            stock.apply(endpoint, settings);
            Hardening.apply(endpoint, settings.roles(path));
        };
    }

    private Configuration(String name, String port, Security security) {
        this(name, "ping.wsdl", port, security);
    }

    private Configuration(String name, String wsdl, String port, Security security) {
        this.name = name;
        this.wsdl = wsdl;
        this.port = port;
        this.security = security;
    }
}
