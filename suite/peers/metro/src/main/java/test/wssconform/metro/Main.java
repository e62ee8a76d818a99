package test.wssconform.metro;

import com.sun.net.httpserver.HttpServer;
import jakarta.xml.ws.Endpoint;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import javax.xml.transform.stream.StreamSource;

/** Serves Ping on loopback in every configuration, prints its origin when ready, and exits when standard input closes. */
public final class Main {
    private Main() {
    }

    public static void main(String[] args) throws IOException {
        if (args.length != 1 || !Files.isRegularFile(Path.of(args[0], "trust", "truststore.p12"))) {
            System.err.println("usage: java [-Dport=N] -jar peer.jar DIR");
            System.err.println("DIR is the folder that `wssconform init` wrote.");
            System.exit(2);
        }
        // ping.wsdl finds the key stores under $WSIT_HOME.
        System.setProperty("WSIT_HOME", Path.of(args[0]).toAbsolutePath().toString());
        setProperties();

        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.getInteger("port", 0)), 0);
        for (Configuration configuration : Configuration.values()) {
            publish(server, configuration);
        }
        server.start();
        System.out.println("http://127.0.0.1:" + server.getAddress().getPort());
        System.in.transferTo(OutputStream.nullOutputStream());
        // Metro's worker threads would keep the JVM alive.
        System.exit(0);
    }

    static void setProperties() {
        // Otherwise every refusal is wsse:InvalidSecurity.
        System.setProperty("com.sun.xml.wss.debug", "FaultDetail");
        // Otherwise each reply waits for a delayed TCP acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private static void publish(HttpServer server, Configuration configuration) throws IOException {
        URL wsdl = Main.class.getResource("/ping.wsdl");
        Endpoint endpoint = Endpoint.create(configuration.binding, new PingService());
        endpoint.setMetadata(List.of(new StreamSource(wsdl.openStream(), wsdl.toString())));
        endpoint.setProperties(Map.of(Endpoint.WSDL_PORT, new QName(PingService.NS, configuration.port)));
        endpoint.publish(server.createContext("/" + configuration.port));
    }
}
