package test.wssconform.cxf;

import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.cxf.binding.soap.SoapFault;
import org.apache.cxf.binding.soap.SoapMessage;
import org.apache.cxf.binding.soap.interceptor.AbstractSoapInterceptor;
import org.apache.cxf.jaxws.EndpointImpl;
import org.apache.cxf.phase.Phase;
import org.apache.cxf.security.transport.TLSSessionInfo;
import org.apache.cxf.ws.security.SecurityConstants;
import org.apache.cxf.ws.security.wss4j.WSS4JUtils;
import org.apache.wss4j.common.ext.WSSecurityException;
import org.apache.wss4j.dom.engine.WSSecurityEngineResult;
import org.apache.wss4j.dom.handler.WSHandlerConstants;
import org.apache.wss4j.dom.handler.WSHandlerResult;
import test.wssconform.hardening.Confirmation;
import test.wssconform.hardening.HolderTrustValidator;
import test.wssconform.hardening.StrictAssertionValidator;
import test.wssconform.hardening.Trust;

/** Adds the checks of suite/peers/hardening to an endpoint that has a policy or a WSS4JInInterceptor. */
final class Hardening extends AbstractSoapInterceptor {
    private static final String WIRE = Hardening.class.getName() + ".wire";

    private final Confirmation confirmation;

    private Hardening(Trust trust) {
        super(Phase.USER_PROTOCOL);
        confirmation = new Confirmation(trust);
    }

    static void apply(EndpointImpl endpoint, Trust trust) {
        Map<String, Object> properties = endpoint.getProperties();
        // The streaming engine calls none of these validators.
        properties.put(SecurityConstants.ENABLE_STREAMING_SECURITY, "false");
        properties.put(SecurityConstants.SAML1_TOKEN_VALIDATOR, new StrictAssertionValidator(trust));
        properties.put(SecurityConstants.SAML2_TOKEN_VALIDATOR, new StrictAssertionValidator(trust));
        properties.put(SecurityConstants.SIGNATURE_TOKEN_VALIDATOR, new HolderTrustValidator());
        // The validator checks audiences. CXF's own check would refuse every name but the request's URL and the service's.
        properties.put(SecurityConstants.AUDIENCE_RESTRICTION_VALIDATION, "false");
        // Otherwise the voucher, not the subject, is the principal of an unsigned assertion.
        properties.put(SecurityConstants.ENABLE_UNSIGNED_SAML_ASSERTION_PRINCIPAL, "true");
        // Confirmation keeps the record of messages. CXF's also keeps those that it refuses.
        properties.put(SecurityConstants.ENABLE_TIMESTAMP_CACHE, "false");
        properties.put(SecurityConstants.ENABLE_SAML_ONE_TIME_USE_CACHE, "true");
        properties.put(SecurityConstants.RETURN_SECURITY_ERROR, "false");
        endpoint.getInInterceptors().add(new AbstractSoapInterceptor(Phase.READ) {
            @Override
            public void handleMessage(SoapMessage message) {
                message.put(WIRE, message.getContent(XMLStreamReader.class));
            }
        });
        endpoint.getInInterceptors().add(new Hardening(trust));
    }

    @Override
    public void handleMessage(SoapMessage message) {
        refuseWhatFollowsTheBody(message);
        List<WSSecurityEngineResult> results = new ArrayList<>();
        for (Object handled : (List<?>) message.getOrDefault(WSHandlerConstants.RECV_RESULTS, List.of())) {
            results.addAll(((WSHandlerResult) handled).getResults());
        }
        TLSSessionInfo tls = message.get(TLSSessionInfo.class);
        Certificate[] clients = tls == null ? null : tls.getPeerCertificates();
        try {
            confirmation.check(results, clients == null || clients.length == 0 ? null : clients[0]);
        } catch (WSSecurityException refusal) {
            throw WSS4JUtils.createSoapFault(message, message.getVersion(), refusal);
        }
    }

    /** CXF stops reading at the end of the first Body. */
    private static void refuseWhatFollowsTheBody(SoapMessage message) {
        try {
            for (XMLStreamReader rest = (XMLStreamReader) message.get(WIRE); rest.hasNext();) {
                if (rest.next() == XMLStreamReader.START_ELEMENT) {
                    throw new XMLStreamException("an element follows the Body");
                }
            }
        } catch (XMLStreamException malformed) {
            throw new SoapFault("The envelope is malformed.", malformed, message.getVersion().getSender());
        }
    }
}
