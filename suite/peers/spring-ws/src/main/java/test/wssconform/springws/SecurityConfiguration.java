package test.wssconform.springws;

import java.io.File;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.Set;
import org.apache.wss4j.common.crypto.Merlin;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.ws.config.annotation.WsConfigurer;
import org.springframework.ws.config.annotation.WsConfigurerAdapter;
import org.springframework.ws.server.EndpointInterceptor;
import org.springframework.ws.soap.security.wss4j2.Wss4jSecurityInterceptor;
import test.wssconform.hardening.Trust;

/** Puts one interceptor before every endpoint: Spring's own, or under the profile "hardened" a subclass of it. */
@Configuration(proxyBeanMethods = false)
public class SecurityConfiguration {
    @Bean
    KeyStore trustStore(@Value("${ping.folder}/trust/truststore.p12") String file) throws IOException, GeneralSecurityException {
        return KeyStore.getInstance(new File(file), "changeit".toCharArray());
    }

    @Bean
    @Profile("!hardened")
    Wss4jSecurityInterceptor stock(KeyStore trustStore) {
        return configured(new Wss4jSecurityInterceptor(), trustStore);
    }

    @Bean
    @Profile("hardened")
    Wss4jSecurityInterceptor hardened(KeyStore trustStore, @Value("${ping.url}") String url) throws GeneralSecurityException {
        return configured(new HardenedInterceptor(new Trust(trustStore, "https://issuer.wssconform.test", Set.of(url))), trustStore);
    }

    @Bean
    WsConfigurer secured(Wss4jSecurityInterceptor security) {
        return new WsConfigurerAdapter() {
            @Override
            public void addInterceptors(List<EndpointInterceptor> interceptors) {
                interceptors.add(security);
            }
        };
    }

    private static Wss4jSecurityInterceptor configured(Wss4jSecurityInterceptor interceptor, KeyStore trustStore) {
        Merlin crypto = new Merlin();
        crypto.setTrustStore(trustStore);
        interceptor.setValidationActions("Timestamp SAMLTokenSigned Signature");
        interceptor.setValidationSignatureCrypto(crypto);
        interceptor.setSecureResponse(false);
        return interceptor;
    }
}
