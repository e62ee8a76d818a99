package test.wssconform.rampart;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import javax.xml.namespace.QName;
import org.apache.axiom.om.OMElement;
import org.apache.axiom.om.OMFactory;
import org.apache.axiom.om.OMNamespace;
import org.apache.axis2.AxisFault;
import org.apache.axis2.context.MessageContext;
import org.apache.ws.security.WSSecurityEngineResult;
import org.apache.ws.security.handler.WSHandlerConstants;
import org.apache.ws.security.handler.WSHandlerResult;
import org.apache.ws.security.saml.ext.AssertionWrapper;
import org.opensaml.saml1.core.SubjectStatement;

/** Echoes the text, counts its calls, and names the subject of the first assertion among WSS4J's results. It checks no security. */
public class PingService {
    private static final QName PING = new QName("http://xmlsoap.org/Ping", "Ping");
    private static final AtomicLong SERVED = new AtomicLong();

    /** Axis2 calls the method that has the operation's name, whatever the Body holds. A generated service would refuse another element too. */
    public OMElement Ping(OMElement request) throws AxisFault {
        if (request == null || !PING.equals(request.getQName())) {
            throw new AxisFault("The Body holds no Ping.", MessageContext.getCurrentMessageContext().getEnvelope().getVersion().getSenderFaultCode());
        }
        OMFactory factory = request.getOMFactory();
        OMNamespace ns = factory.createOMNamespace(PING.getNamespaceURI(), "");
        OMElement response = factory.createOMElement("PingResponse", ns);
        factory.createOMElement("text", ns, response).setText(request.getFirstElement() == null ? "" : request.getFirstElement().getText());
        factory.createOMElement("subject", ns, response).setText(subject());
        factory.createOMElement("calls", ns, response).setText(Long.toString(SERVED.incrementAndGet()));
        return response;
    }

    private static String subject() {
        Object handled = MessageContext.getCurrentMessageContext().getProperty(WSHandlerConstants.RECV_RESULTS);
        for (Object header : handled == null ? List.of() : (List<?>) handled) {
            for (WSSecurityEngineResult result : ((WSHandlerResult) header).getResults()) {
                AssertionWrapper assertion = (AssertionWrapper) result.get(WSSecurityEngineResult.TAG_SAML_ASSERTION);
                if (assertion != null) {
                    return subjectOf(assertion);
                }
            }
        }
        return "";
    }

    /** A missing name must not make a fault, which would pass for Rampart's refusal. */
    private static String subjectOf(AssertionWrapper assertion) {
        if (assertion.getSaml2() != null) {
            var subject = assertion.getSaml2().getSubject();
            return subject == null || subject.getNameID() == null ? "" : subject.getNameID().getValue();
        }
        for (var statement : assertion.getSaml1().getStatements()) {
            var subject = statement instanceof SubjectStatement ? ((SubjectStatement) statement).getSubject() : null;
            if (subject != null && subject.getNameIdentifier() != null) {
                return subject.getNameIdentifier().getNameIdentifier();
            }
        }
        return "";
    }
}
