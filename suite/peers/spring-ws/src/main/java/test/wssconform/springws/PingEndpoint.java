package test.wssconform.springws;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.wss4j.common.saml.SamlAssertionWrapper;
import org.apache.wss4j.dom.engine.WSSecurityEngineResult;
import org.apache.wss4j.dom.handler.WSHandlerConstants;
import org.apache.wss4j.dom.handler.WSHandlerResult;
import org.springframework.ws.context.MessageContext;
import org.springframework.ws.server.endpoint.annotation.Endpoint;
import org.springframework.ws.server.endpoint.annotation.PayloadRoot;
import org.springframework.ws.server.endpoint.annotation.RequestPayload;
import org.springframework.ws.server.endpoint.annotation.ResponsePayload;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Echoes the text, counts its calls, and names the subject of the first assertion among WSS4J's results. It checks nothing. */
@Endpoint
public class PingEndpoint {
    private static final String NS = "http://xmlsoap.org/Ping";

    private final AtomicLong served = new AtomicLong();

    @PayloadRoot(namespace = NS, localPart = "Ping")
    @ResponsePayload
    public Element ping(@RequestPayload Element request, MessageContext context) {
        Document document = request.getOwnerDocument().getImplementation().createDocument(NS, "PingResponse", null);
        Element response = document.getDocumentElement();
        response.appendChild(document.createElementNS(NS, "text")).setTextContent(request.getTextContent());
        response.appendChild(document.createElementNS(NS, "subject")).setTextContent(subjectOf(context));
        response.appendChild(document.createElementNS(NS, "calls")).setTextContent(Long.toString(served.incrementAndGet()));
        return response;
    }

    private static String subjectOf(MessageContext context) {
        Object handled = context.getProperty(WSHandlerConstants.RECV_RESULTS);
        for (Object header : handled == null ? List.of() : (List<?>) handled) {
            for (WSSecurityEngineResult result : ((WSHandlerResult) header).getResults()) {
                SamlAssertionWrapper assertion = (SamlAssertionWrapper) result.get(WSSecurityEngineResult.TAG_SAML_ASSERTION);
                if (assertion != null) {
                    return assertion.getSubjectName();
                }
            }
        }
        return "";
    }
}
