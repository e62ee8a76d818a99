package test.wssconform.hardening;

import static org.apache.wss4j.common.ext.WSSecurityException.ErrorCode.FAILED_AUTHENTICATION;
import static org.apache.wss4j.common.ext.WSSecurityException.ErrorCode.INVALID_SECURITY;
import static org.apache.wss4j.dom.engine.WSSecurityEngineResult.TAG_ACTION;
import static org.apache.wss4j.dom.engine.WSSecurityEngineResult.TAG_DATA_REF_URIS;
import static org.apache.wss4j.dom.engine.WSSecurityEngineResult.TAG_PUBLIC_KEY;
import static org.apache.wss4j.dom.engine.WSSecurityEngineResult.TAG_SAML_ASSERTION;
import static org.apache.wss4j.dom.engine.WSSecurityEngineResult.TAG_SECRET;
import static org.apache.wss4j.dom.engine.WSSecurityEngineResult.TAG_TIMESTAMP;
import static org.apache.wss4j.dom.engine.WSSecurityEngineResult.TAG_X509_CERTIFICATE;
import static test.wssconform.hardening.Checks.require;

import java.security.MessageDigest;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.apache.wss4j.common.cache.MemoryReplayCache;
import org.apache.wss4j.common.cache.ReplayCache;
import org.apache.wss4j.common.ext.WSSecurityException;
import org.apache.wss4j.common.saml.OpenSAMLUtil;
import org.apache.wss4j.common.saml.SAMLKeyInfo;
import org.apache.wss4j.common.saml.SamlAssertionWrapper;
import org.apache.wss4j.common.util.KeyUtils;
import org.apache.wss4j.dom.WSConstants;
import org.apache.wss4j.dom.WSDataRef;
import org.apache.wss4j.dom.engine.WSSecurityEngineResult;
import org.apache.wss4j.dom.message.token.Timestamp;
import org.w3c.dom.Element;

/** Demands one assertion, and one new signature by the key that confirms it over all that matters. Run it after WSS4J has verified. */
public final class Confirmation {
    /** Longer than WSS4J takes a Timestamp, which by default is from one minute before its creation to five after. */
    private static final Duration MEMORY = Duration.ofMinutes(10);

    private final Trust trust;
    /** The nodes of a cluster have to share it. */
    private final ReplayCache seen = new MemoryReplayCache();

    public Confirmation(Trust trust) {
        this.trust = trust;
    }

    /** The TLS client, which may be null, stands in for the signature. */
    public void check(List<WSSecurityEngineResult> results, Certificate tlsClient) throws WSSecurityException {
        SamlAssertionWrapper assertion = (SamlAssertionWrapper) only(results, WSConstants.ST_SIGNED | WSConstants.ST_UNSIGNED).get(TAG_SAML_ASSERTION);
        Element timestamp = ((Timestamp) only(results, WSConstants.TS).get(TAG_TIMESTAMP)).getElement();
        List<Element> parts = new ArrayList<>(List.of(timestamp, EnvelopeShape.bodyOf(timestamp, assertion.getId())));

        BiPredicate<PublicKey, byte[]> confirms;
        if (assertion.getConfirmationMethods().stream().anyMatch(OpenSAMLUtil::isMethodHolderOfKey)) {
            SAMLKeyInfo held = assertion.getSubjectKeyInfo();
            require(assertion.isSigned() && held != null, FAILED_AUTHENTICATION, "no issuer stands behind a confirmation key");
            confirms = (key, secret) -> key != null ? key.equals(Checks.publicKey(held)) : secret != null && MessageDigest.isEqual(secret, held.getSecret());
        } else {
            require(assertion.getConfirmationMethods().stream().anyMatch(OpenSAMLUtil::isMethodSenderVouches), FAILED_AUTHENTICATION, "unknown method");
            confirms = (key, secret) -> trust.voucherKeys.contains(key);
            parts.add(assertion.getElement());
        }

        for (WSSecurityEngineResult signature : having(results, WSConstants.SIGN)) {
            Certificate certificate = (Certificate) signature.get(TAG_X509_CERTIFICATE);
            PublicKey key = certificate != null ? certificate.getPublicKey() : (PublicKey) signature.get(TAG_PUBLIC_KEY);
            List<WSDataRef> signed = ((List<?>) signature.get(TAG_DATA_REF_URIS)).stream().map(WSDataRef.class::cast).collect(Collectors.toList());
            byte[] secret = (byte[]) signature.get(TAG_SECRET);
            if (confirms.test(key, secret)
                    && parts.stream().allMatch(part -> signed.stream().anyMatch(reference -> part.isSameNode(reference.getProtectedElement())))) {
                remember(key != null ? key.getEncoded() : secret, signed);
                return;
            }
        }
        require(tlsClient != null && confirms.test(tlsClient.getPublicKey(), null), FAILED_AUTHENTICATION, "the confirming key does not protect the message");
    }

    /** Knows a message by which key signed what. Anyone can vary an ECDSA value, or swap an assertion that is not signed along. */
    private synchronized void remember(byte[] key, List<WSDataRef> signed) throws WSSecurityException {
        Base64.Encoder base64 = Base64.getEncoder();
        String mark = signed.stream().map(part -> base64.encodeToString(part.getDigestValue()))
                .collect(Collectors.joining(" ", base64.encodeToString(KeyUtils.generateDigest(key)) + " ", ""));
        require(!seen.contains(mark), INVALID_SECURITY, "the message is a replay");
        seen.add(mark, Instant.now().plus(MEMORY));
    }

    private static WSSecurityEngineResult only(List<WSSecurityEngineResult> results, int actions) throws WSSecurityException {
        List<WSSecurityEngineResult> found = having(results, actions);
        require(found.size() == 1, INVALID_SECURITY, "the header needs exactly one assertion and one Timestamp");
        return found.get(0);
    }

    private static List<WSSecurityEngineResult> having(List<WSSecurityEngineResult> results, int actions) {
        return results.stream().filter(result -> ((Integer) result.get(TAG_ACTION) & actions) != 0).collect(Collectors.toList());
    }
}
