package test.wssconform.hardening;

import static org.apache.wss4j.common.ext.WSSecurityException.ErrorCode.INVALID_SECURITY;
import static org.apache.wss4j.common.ext.WSSecurityException.ErrorCode.SECURITY_TOKEN_UNAVAILABLE;
import static test.wssconform.hardening.Checks.at;
import static test.wssconform.hardening.Checks.children;
import static test.wssconform.hardening.Checks.require;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.wss4j.common.WSS4JConstants;
import org.apache.wss4j.common.ext.WSSecurityException;
import org.w3c.dom.Element;

/** Refuses an envelope in which two readers could find different things. */
final class EnvelopeShape {
    private EnvelopeShape() {
    }

    /** Checks the envelope around a verified Timestamp, and returns its one Body. */
    static Element bodyOf(Element timestamp, String assertionId) throws WSSecurityException {
        Element envelope = timestamp.getOwnerDocument().getDocumentElement();
        List<Element> parts = children(envelope);
        require(parts.size() == 2 && at(envelope, "Header").contains(parts.get(0)) && at(envelope, "Body").contains(parts.get(1)),
                INVALID_SECURITY, "the envelope needs one Header and then one Body");
        requireUniqueIds(envelope, new HashSet<>(Set.of(assertionId)));
        for (Element block : children(parts.get(0))) {
            require(!"EncryptedHeader".equals(block.getLocalName()), INVALID_SECURITY, "a header block was not decrypted");
        }
        for (Element reference : at((Element) timestamp.getParentNode(), "SecurityTokenReference")) {
            if (reference.getAttributeNS(WSS4JConstants.WSSE11_NS, "TokenType").contains("#SAML")) {
                require(at(reference, "KeyIdentifier").stream().allMatch(name -> assertionId.equals(name.getTextContent().trim()))
                        && at(reference, "Reference").stream().allMatch(name -> ("#" + assertionId).equals(name.getAttribute("URI"))),
                        SECURITY_TOKEN_UNAVAILABLE, "the header refers to a further assertion");
            }
        }
        return parts.get(1);
    }

    private static void requireUniqueIds(Element element, Set<String> taken) throws WSSecurityException {
        String id = element.getAttributeNS(WSS4JConstants.WSU_NS, "Id");
        require(id.isEmpty() || taken.add(id), INVALID_SECURITY, "an ID is repeated");
        for (Element child : children(element)) {
            requireUniqueIds(child, taken);
        }
    }
}
