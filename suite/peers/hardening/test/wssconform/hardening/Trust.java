package test.wssconform.hardening;

import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Who this service is, and who may do what. A trust store cannot say that. */
public final class Trust {
    /** The names under which assertions may address this service: as an audience, and as a recipient. */
    final Set<String> names;
    final String issuer;
    final List<PublicKey> issuerKeys;
    final List<PublicKey> voucherKeys;

    /** Takes the keys from the entries whose aliases begin with "issuer" and "voucher". */
    public Trust(KeyStore store, String issuer, Set<String> names) throws KeyStoreException {
        this.names = names;
        this.issuer = issuer;
        issuerKeys = keysOf(store, "issuer");
        voucherKeys = keysOf(store, "voucher");
    }

    private static List<PublicKey> keysOf(KeyStore store, String role) throws KeyStoreException {
        List<PublicKey> keys = new ArrayList<>();
        for (String alias : (Iterable<String>) store.aliases()::asIterator) {
            if (alias.startsWith(role)) {
                keys.add(store.getCertificate(alias).getPublicKey());
            }
        }
        return keys;
    }
}
