package test.wssconform.cxf;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.cxf.Bus;
import org.apache.cxf.BusFactory;

/**
 * Serves Ping on loopback in every configuration, prints its origins when ready, and exits when standard input closes.
 * A line of input names another folder to take the keys from, and is echoed once they are in force.
 */
public final class Main {
    private Main() {
    }

    public static void main(String[] args) throws Exception {
        if (args.length < 1 || args.length > 2) {
            System.err.println("usage: java [-Dport=N] [-Dtls.port=N] -jar peer.jar DIR [AUDIENCE]");
            System.err.println("DIR is the folder that `wssconform init` wrote. AUDIENCE defaults to the http origin.");
            System.exit(2);
        }
        TargetFolder folder = new TargetFolder(Path.of(args[0]));
        Bus bus = BusFactory.getDefaultBus();
        try (LoopbackServer server = new LoopbackServer(bus, folder)) {
            SecuritySettings settings = new SecuritySettings(folder, args.length == 2 ? args[1] : server.origin());
            for (Configuration configuration : Configuration.ALL) {
                PingEndpoint.publish(bus, configuration, settings);
                FirstRequest.send(server.origin() + "/" + configuration.name);
            }
            System.out.println(server.origin() + " " + server.mutualOrigin());
            BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            for (String dir = input.readLine(); dir != null; dir = input.readLine()) {
                folder.read(Path.of(dir));
                server.reloadKeys();
                System.out.println(dir);
            }
        } finally {
            bus.shutdown(true);
        }
    }
}
