package test.wssconform.cxf;

import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.CallbackHandler;
import org.apache.cxf.ws.security.SecurityConstants;
import org.apache.wss4j.common.crypto.Crypto;
import org.apache.wss4j.common.crypto.Merlin;
import org.apache.wss4j.common.ext.WSPasswordCallback;
import test.wssconform.hardening.Trust;

/** The keys and the endpoint properties that all configurations share. */
final class SecuritySettings {
    private final TargetFolder folder;
    private final String audience;

    SecuritySettings(TargetFolder folder, String audience) {
        this.folder = folder;
        this.audience = audience;
    }

    Map<String, Object> common() {
        Map<String, Object> settings = new HashMap<>();
        settings.put(SecurityConstants.AUDIENCE_RESTRICTIONS, audience);
        settings.put(SecurityConstants.ENABLE_TIMESTAMP_CACHE, "true");
        settings.put(SecurityConstants.ENABLE_SAML_ONE_TIME_USE_CACHE, "true");
        // A vouched assertion needs no signature of its own. Without this, the voucher would be the principal.
        settings.put(SecurityConstants.ENABLE_UNSIGNED_SAML_ASSERTION_PRINCIPAL, "true");
        settings.put(SecurityConstants.RETURN_SECURITY_ERROR, "true");
        return settings;
    }

    /** What a hardened endpoint knows of itself and of the parties. */
    Trust roles(String path) throws GeneralSecurityException {
        return new Trust(folder.trusted(), "https://issuer.wssconform.test", Set.of(audience, audience + path));
    }

    Crypto own() {
        Merlin own = new Merlin();
        own.setKeyStore(folder.own());
        return own;
    }

    String ownAlias() throws GeneralSecurityException {
        return folder.ownAlias();
    }

    Crypto trusted() {
        Merlin trusted = new Merlin();
        trusted.setTrustStore(folder.trusted());
        return trusted;
    }

    Crypto trustedUnlessRevoked() throws GeneralSecurityException {
        Merlin trusted = (Merlin) trusted();
        trusted.setCRLCertStore(folder.revocationLists());
        return trusted;
    }

    /** Unlocks the endpoint's own key, and answers no other request for a secret. */
    CallbackHandler passwords() {
        return callbacks -> {
            for (Callback callback : callbacks) {
                WSPasswordCallback request = (WSPasswordCallback) callback;
                if (request.getUsage() == WSPasswordCallback.DECRYPT || request.getUsage() == WSPasswordCallback.SIGNATURE) {
                    request.setPassword(TargetFolder.PASSWORD);
                }
            }
        };
    }
}
