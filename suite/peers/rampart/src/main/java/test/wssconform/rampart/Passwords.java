package test.wssconform.rampart;

import javax.security.auth.callback.Callback;
import javax.security.auth.callback.CallbackHandler;
import org.apache.ws.security.WSPasswordCallback;

/** Unlocks the endpoint's own key, and answers no other request for a secret. */
public final class Passwords implements CallbackHandler {
    @Override
    public void handle(Callback[] callbacks) {
        for (Callback callback : callbacks) {
            WSPasswordCallback request = (WSPasswordCallback) callback;
            if (request.getUsage() == WSPasswordCallback.DECRYPT || request.getUsage() == WSPasswordCallback.SIGNATURE) {
                request.setPassword("changeit");
            }
        }
    }
}
