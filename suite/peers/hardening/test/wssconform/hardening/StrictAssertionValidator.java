package test.wssconform.hardening;

import static org.apache.wss4j.common.ext.WSSecurityException.ErrorCode.FAILED_AUTHENTICATION;
import static org.apache.wss4j.common.ext.WSSecurityException.ErrorCode.INVALID_SECURITY_TOKEN;
import static org.apache.wss4j.common.ext.WSSecurityException.ErrorCode.UNSUPPORTED_SECURITY_TOKEN;
import static test.wssconform.hardening.Checks.at;
import static test.wssconform.hardening.Checks.children;
import static test.wssconform.hardening.Checks.require;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Set;
import org.apache.wss4j.common.ext.WSSecurityException;
import org.apache.wss4j.common.saml.SamlAssertionWrapper;
import org.apache.wss4j.dom.handler.RequestData;
import org.apache.wss4j.dom.validate.Credential;
import org.apache.wss4j.dom.validate.SamlAssertionValidator;
import org.w3c.dom.Element;

/** Adds to WSS4J's validator the rules of SAML that it leaves to the application. */
public final class StrictAssertionValidator extends SamlAssertionValidator {
    private static final Set<String> CONDITIONS =
            Set.of("AudienceRestriction", "AudienceRestrictionCondition", "OneTimeUse", "DoNotCacheCondition", "ProxyRestriction");

    /** What WSS4J allows in Conditions. */
    private static final int SECONDS_AHEAD = 60;

    private final Trust trust;

    public StrictAssertionValidator(Trust trust) {
        this.trust = trust;
    }

    @Override
    public Credential validate(Credential credential, RequestData data) throws WSSecurityException {
        SamlAssertionWrapper token = credential.getSamlAssertion();
        Element assertion = token.getElement();
        checkVersion(assertion, token.getSaml2() != null);
        checkIssuer(token);
        checkOneSubject(assertion);
        for (Element conditions : at(assertion, "Conditions")) {
            checkEachCondition(conditions);
        }
        for (Element limits : at(assertion, "Subject", "SubjectConfirmation", "SubjectConfirmationData")) {
            checkConfirmationData(limits);
        }
        return super.validate(credential, data);
    }

    private static void checkVersion(Element assertion, boolean saml2) throws WSSecurityException {
        boolean known = saml2 ? assertion.getAttribute("Version").startsWith("2.") : "1".equals(assertion.getAttribute("MajorVersion"));
        require(known, UNSUPPORTED_SECURITY_TOKEN, "unknown version of SAML");
        require(at(assertion, "Statement").isEmpty() && at(assertion, "SubjectStatement").isEmpty(), UNSUPPORTED_SECURITY_TOKEN, "unknown statement");
    }

    private void checkIssuer(SamlAssertionWrapper token) throws WSSecurityException {
        require(trust.issuer.equals(token.getIssuerString()), INVALID_SECURITY_TOKEN, "unknown issuer");
        require(!token.isSigned() || trust.issuerKeys.contains(Checks.publicKey(token.getSignatureKeyInfo())),
                INVALID_SECURITY_TOKEN, "the signer of the assertion may not issue");
    }

    /** Before SAML 2.0 each statement has its own subject, and WSS4J may take the name from one and the key from another. */
    private static void checkOneSubject(Element assertion) throws WSSecurityException {
        long subjects = children(assertion).stream().flatMap(statement -> at(statement, "Subject", "NameIdentifier").stream())
                .map(name -> List.of(name.getAttribute("NameQualifier"), name.getTextContent())).distinct().count();
        require(subjects <= 1, UNSUPPORTED_SECURITY_TOKEN, "the statements are about several subjects");
    }

    private void checkEachCondition(Element conditions) throws WSSecurityException {
        for (Element condition : children(conditions)) {
            require(conditions.getNamespaceURI().equals(condition.getNamespaceURI()) && CONDITIONS.contains(condition.getLocalName()),
                    UNSUPPORTED_SECURITY_TOKEN, "unknown condition");
            require(!condition.getLocalName().startsWith("Audience")
                    || at(condition, "Audience").stream().anyMatch(audience -> trust.names.contains(audience.getTextContent().trim())),
                    INVALID_SECURITY_TOKEN, "the assertion is restricted to another audience");
        }
    }

    /** Every confirmation has to hold, since WSS4J does not say which one it used. */
    private void checkConfirmationData(Element limits) throws WSSecurityException {
        Instant now = Instant.now();
        require(!limits.hasAttribute("NotBefore") || !time(limits, "NotBefore").isAfter(now.plusSeconds(SECONDS_AHEAD)),
                FAILED_AUTHENTICATION, "the confirmation is not yet valid");
        require(!limits.hasAttribute("NotOnOrAfter") || time(limits, "NotOnOrAfter").isAfter(now),
                FAILED_AUTHENTICATION, "the confirmation has expired");
        require(!limits.hasAttribute("Recipient") || trust.names.contains(limits.getAttribute("Recipient")),
                FAILED_AUTHENTICATION, "the confirmation is for another recipient");
    }

    private static Instant time(Element element, String attribute) {
        return OffsetDateTime.parse(element.getAttribute(attribute).trim()).toInstant();
    }
}
