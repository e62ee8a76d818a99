package test.wssconform.hardening;

import java.security.PublicKey;
import org.apache.wss4j.common.ext.WSSecurityException;
import org.apache.wss4j.common.saml.SamlAssertionWrapper;
import org.apache.wss4j.dom.WSConstants;
import org.apache.wss4j.dom.engine.WSSecurityEngineResult;
import org.apache.wss4j.dom.handler.RequestData;
import org.apache.wss4j.dom.validate.Credential;
import org.apache.wss4j.dom.validate.SignatureTrustValidator;

/** Lets a holder name its key by a certificate that is not in the trust store. {@link Confirmation} decides what that key proves. */
public final class HolderTrustValidator extends SignatureTrustValidator {
    @Override
    public Credential validate(Credential credential, RequestData data) throws WSSecurityException {
        if (credential.getCertificates() != null && credential.getCertificates().length > 0) {
            PublicKey key = credential.getCertificates()[0].getPublicKey();
            for (WSSecurityEngineResult verified : data.getWsDocInfo().getResultsByTag(WSConstants.ST_SIGNED)) {
                SamlAssertionWrapper assertion = (SamlAssertionWrapper) verified.get(WSSecurityEngineResult.TAG_SAML_ASSERTION);
                if (key.equals(Checks.publicKey(assertion.getSubjectKeyInfo()))) {
                    return credential;
                }
            }
        }
        return super.validate(credential, data);
    }
}
