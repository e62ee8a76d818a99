package test.wssconform.springws;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Serves Ping on loopback, prints its origin when ready, and exits when standard input closes. */
@SpringBootApplication(proxyBeanMethods = false)
public final class Main {
    private Main() {
    }

    public static void main(String[] args) throws IOException {
        if (args.length != 1 || !Files.isRegularFile(Path.of(args[0], "trust", "truststore.p12"))) {
            System.err.println("usage: java [-Dport=N] [-Dspring.profiles.active=hardened] -jar peer.jar DIR");
            System.err.println("DIR is the folder that `wssconform init` wrote.");
            System.exit(2);
        }
        int port = Integer.getInteger("port") != null ? Integer.getInteger("port") : freePort();
        String origin = "http://127.0.0.1:" + port;
        // Spring logs to standard output, whose first line has to be the origin.
        PrintStream out = System.out;
        System.setOut(System.err);

        SpringApplication application = new SpringApplication(Main.class);
        application.setDefaultProperties(Map.of("server.address", "127.0.0.1", "server.port", port, "spring.webservices.path", "/ping",
                "ping.url", origin + "/ping", "ping.folder", Path.of(args[0]).toAbsolutePath().toString()));
        ConfigurableApplicationContext context = application.run();
        out.println(origin);
        System.in.transferTo(OutputStream.nullOutputStream());
        context.close();
    }

    /** The service has to know its own address before it starts. */
    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
