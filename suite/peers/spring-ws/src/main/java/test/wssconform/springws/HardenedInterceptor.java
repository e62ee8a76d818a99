package test.wssconform.springws;

import java.util.List;
import org.apache.wss4j.common.cache.MemoryReplayCache;
import org.apache.wss4j.common.cache.ReplayCache;
import org.apache.wss4j.common.ext.WSSecurityException;
import org.apache.wss4j.dom.WSConstants;
import org.apache.wss4j.dom.engine.WSSConfig;
import org.apache.wss4j.dom.engine.WSSecurityEngineResult;
import org.apache.wss4j.dom.handler.RequestData;
import org.apache.wss4j.dom.handler.WSHandlerResult;
import org.springframework.ws.context.MessageContext;
import org.springframework.ws.soap.SoapMessage;
import org.springframework.ws.soap.security.wss4j2.Wss4jSecurityFaultException;
import org.springframework.ws.soap.security.wss4j2.Wss4jSecurityInterceptor;
import org.springframework.ws.soap.security.wss4j2.Wss4jSecurityValidationException;
import test.wssconform.hardening.Confirmation;
import test.wssconform.hardening.HolderTrustValidator;
import test.wssconform.hardening.StrictAssertionValidator;
import test.wssconform.hardening.Trust;

/** Spring's interceptor with the checks of suite/peers/hardening. */
public final class HardenedInterceptor extends Wss4jSecurityInterceptor {
    private final Confirmation confirmation;
    private final ReplayCache usedOnce = new MemoryReplayCache();
    private boolean checksRevocation;

    public HardenedInterceptor(Trust trust) {
        confirmation = new Confirmation(trust);
        WSSConfig validators = WSSConfig.getNewInstance();
        validators.setValidator(WSConstants.SAML_TOKEN, new StrictAssertionValidator(trust));
        validators.setValidator(WSConstants.SAML2_TOKEN, new StrictAssertionValidator(trust));
        validators.setValidator(WSConstants.SIGNATURE, new HolderTrustValidator());
        setWssConfig(validators);
        setBspCompliant(true);
    }

    /** Spring reads this only in {@link #verifyCertificateTrust}, so it goes to the validators instead. */
    @Override
    public void setEnableRevocation(boolean enable) {
        checksRevocation = enable;
    }

    @Override
    protected RequestData initializeValidationRequestData(MessageContext context) {
        RequestData data = super.initializeValidationRequestData(context);
        data.setSamlOneTimeUseReplayCache(usedOnce);
        data.setEnableRevocation(checksRevocation);
        return data;
    }

    @Override
    protected void checkResults(List<WSSecurityEngineResult> results, List<Integer> actions) {
        super.checkResults(results, actions);
        try {
            confirmation.check(results, null);
        } catch (WSSecurityException refusal) {
            throw new Wss4jSecurityValidationException(refusal.getMessage(), refusal);
        }
    }

    /** Spring would look for the holder's certificate in the trust store. The validators have judged every signer. */
    @Override
    protected void verifyCertificateTrust(WSHandlerResult result) {
    }

    /** Spring would put the reason into the fault, where it helps an attacker. */
    @Override
    protected void validateMessage(SoapMessage message, MessageContext context) {
        try {
            super.validateMessage(message, context);
        } catch (RuntimeException refusal) {
            logger.warn("Refused a request", refusal);
            throw new Wss4jSecurityFaultException(WSSecurityException.SECURITY_ERROR, WSSecurityException.UNIFIED_SECURITY_ERR, null);
        }
    }
}
