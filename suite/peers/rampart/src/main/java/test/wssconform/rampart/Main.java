package test.wssconform.rampart;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.axis2.transport.http.AxisServlet;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.servlet.ServletContextHandler;
import org.eclipse.jetty.servlet.ServletHolder;

/** Serves Ping on loopback in every configuration, prints its origin when ready, and exits when standard input closes. */
public final class Main {
    private Main() {
    }

    public static void main(String[] args) throws Exception {
        if (args.length != 1 || !Files.isRegularFile(Path.of(args[0], "trust", "truststore.p12"))) {
            System.err.println("usage: java [-Dport=N] -jar peer.jar DIR");
            System.err.println("DIR is the folder that `wssconform init` wrote.");
            System.exit(2);
        }
        Path repository = deploy(Path.of(args[0]).toAbsolutePath());
        ServletHolder axis = new ServletHolder(AxisServlet.class);
        axis.setInitParameter("axis2.repository.path", repository.toString());
        axis.setInitParameter("axis2.xml.path", repository.resolve("axis2.xml").toString());
        axis.setInitOrder(0);
        ServletContextHandler context = new ServletContextHandler(ServletContextHandler.NO_SESSIONS);
        context.setContextPath("/axis2");
        context.addServlet(axis, "/services/*");

        Server jetty = new Server(new InetSocketAddress("127.0.0.1", Integer.getInteger("port", 0)));
        jetty.setHandler(context);
        jetty.start();
        System.out.println("http://127.0.0.1:" + jetty.getURI().getPort());
        System.in.transferTo(OutputStream.nullOutputStream());
        // Axis2's timers would keep the JVM alive.
        System.exit(0);
    }

    /** Lays out an Axis2 repository in the folder, with services that name the folder's key stores. The module is on the class path. */
    private static Path deploy(Path folder) throws IOException {
        Path repository = folder.resolve("axis2");
        write(repository.resolve("axis2.xml"), resource("/axis2.xml"));
        write(repository.resolve("services/ping/META-INF/services.xml"),
                resource("/services.xml").replace("$FOLDER", folder.toString().replace("&", "&amp;").replace("<", "&lt;")));
        return repository;
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Main.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }
}
