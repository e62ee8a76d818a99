package test.wssconform.hardening;

import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import org.apache.wss4j.common.ext.WSSecurityException;
import org.apache.wss4j.common.ext.WSSecurityException.ErrorCode;
import org.apache.wss4j.common.saml.SAMLKeyInfo;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/** What the checks share. */
final class Checks {
    private Checks() {
    }

    static void require(boolean holds, ErrorCode code, String otherwise) throws WSSecurityException {
        if (!holds) {
            throw new WSSecurityException(code, "empty", new Object[] {otherwise});
        }
    }

    static List<Element> children(Node parent) {
        List<Element> found = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element) {
                found.add((Element) child);
            }
        }
        return found;
    }

    /** Follows a path of children in the parent's namespace. A search of descendants would reach unsigned content. */
    static List<Element> at(Element parent, String... path) {
        List<Element> found = List.of(parent);
        for (String name : path) {
            List<Element> next = new ArrayList<>();
            found.forEach(element -> next.addAll(children(element)));
            next.removeIf(child -> !name.equals(child.getLocalName()) || !parent.getNamespaceURI().equals(child.getNamespaceURI()));
            found = next;
        }
        return found;
    }

    /** Null for a secret, and where there is no key. */
    static PublicKey publicKey(SAMLKeyInfo info) {
        if (info == null) {
            return null;
        }
        return info.getCerts() != null && info.getCerts().length > 0 ? info.getCerts()[0].getPublicKey() : info.getPublicKey();
    }
}
