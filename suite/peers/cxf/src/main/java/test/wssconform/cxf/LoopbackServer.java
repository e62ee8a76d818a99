package test.wssconform.cxf;

import org.apache.cxf.Bus;
import org.apache.cxf.transport.servlet.CXFNonSpringServlet;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.servlet.ServletContextHandler;
import org.eclipse.jetty.servlet.ServletHolder;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** Serves the endpoints of a bus over HTTP and over mutual TLS, on loopback. Without the properties port and tls.port, the system chooses those. */
final class LoopbackServer implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    private final Server jetty = new Server();
    private final SslContextFactory.Server tls = new SslContextFactory.Server();
    private final ServerConnector plain;
    private final ServerConnector mutual;

    LoopbackServer(Bus bus, TargetFolder folder) throws Exception {
        plain = listen(new ServerConnector(jetty), Integer.getInteger("port", 0));
        mutual = listen(mutualTls(folder), Integer.getInteger("tls.port", 0));

        CXFNonSpringServlet servlet = new CXFNonSpringServlet();
        servlet.setBus(bus);
        ServletContextHandler context = new ServletContextHandler();
        context.addServlet(new ServletHolder(servlet), "/*");
        jetty.setHandler(context);
        jetty.start();
    }

    String origin() {
        return "http://" + HOST + ":" + plain.getLocalPort();
    }

    String mutualOrigin() {
        return "https://" + HOST + ":" + mutual.getLocalPort();
    }

    /** Leaves it to each endpoint's policy whether a TLS client needs a certificate. */
    void admitAnonymousClients() {
        tls.setNeedClientAuth(false);
        tls.setWantClientAuth(true);
    }

    void reloadKeys() throws Exception {
        tls.reload(unchanged -> { });
    }

    private ServerConnector listen(ServerConnector connector, int port) {
        connector.setHost(HOST);
        connector.setPort(port);
        jetty.addConnector(connector);
        return connector;
    }

    private ServerConnector mutualTls(TargetFolder folder) {
        tls.setKeyStore(folder.own());
        tls.setKeyStorePassword(TargetFolder.PASSWORD);
        tls.setTrustStore(folder.tlsClients());
        tls.setNeedClientAuth(true);
        // The customizer hands the client's certificate to CXF. A client that dials an address sends no name to check.
        HttpConfiguration http = new HttpConfiguration();
        http.addCustomizer(new SecureRequestCustomizer(false));
        return new ServerConnector(jetty, tls, new HttpConnectionFactory(http));
    }

    @Override
    public void close() {
        LifeCycle.stop(jetty);
    }
}
