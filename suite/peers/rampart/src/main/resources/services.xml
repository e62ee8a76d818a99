<?xml version="1.0" encoding="UTF-8"?>
<serviceGroup
    xmlns:r="http://ws.apache.org/rampart/policy"
    xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702"
    xmlns:wsp="http://schemas.xmlsoap.org/ws/2004/09/policy"
    xmlns:wst="http://docs.oasis-open.org/ws-sx/ws-trust/200512">

  <!-- Holder-of-key: the assertion is the token that signs. -->
  <service name="holder">
    <parameter name="ServiceClass">test.wssconform.rampart.PingService</parameter>
    <module ref="rampart"/>
    <operation name="Ping"><actionMapping>http://xmlsoap.org/Ping</actionMapping></operation>
    <wsp:Policy>
      <sp:AsymmetricBinding>
        <wsp:Policy>
          <sp:InitiatorToken>
            <wsp:Policy>
              <sp:IssuedToken sp:IncludeToken="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702/IncludeToken/AlwaysToRecipient">
                <sp:RequestSecurityTokenTemplate>
                  <wst:KeyType>http://docs.oasis-open.org/ws-sx/ws-trust/200512/PublicKey</wst:KeyType>
                </sp:RequestSecurityTokenTemplate>
                <wsp:Policy/>
              </sp:IssuedToken>
            </wsp:Policy>
          </sp:InitiatorToken>
          <sp:RecipientToken>
            <wsp:Policy>
              <sp:X509Token sp:IncludeToken="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702/IncludeToken/Never">
                <wsp:Policy><sp:WssX509V3Token10/></wsp:Policy>
              </sp:X509Token>
            </wsp:Policy>
          </sp:RecipientToken>
          <sp:AlgorithmSuite><wsp:Policy><sp:Basic256Sha256/></wsp:Policy></sp:AlgorithmSuite>
          <sp:Layout><wsp:Policy><sp:Lax/></wsp:Policy></sp:Layout>
          <sp:IncludeTimestamp/>
          <sp:OnlySignEntireHeadersAndBody/>
        </wsp:Policy>
      </sp:AsymmetricBinding>
      <sp:SignedParts><sp:Body/></sp:SignedParts>
      <sp:Wss10><wsp:Policy><sp:MustSupportRefKeyIdentifier/><sp:MustSupportRefIssuerSerial/></wsp:Policy></sp:Wss10>
      <r:RampartConfig>
        <r:user>1</r:user>
        <r:passwordCallbackClass>test.wssconform.rampart.Passwords</r:passwordCallbackClass>
        <r:signatureCrypto>
          <r:crypto provider="org.apache.ws.security.components.crypto.Merlin">
            <r:property name="org.apache.ws.security.crypto.merlin.keystore.type">PKCS12</r:property>
            <r:property name="org.apache.ws.security.crypto.merlin.keystore.file">$FOLDER/keys/endpoint.p12</r:property>
            <r:property name="org.apache.ws.security.crypto.merlin.keystore.password">changeit</r:property>
            <r:property name="org.apache.ws.security.crypto.merlin.truststore.type">PKCS12</r:property>
            <r:property name="org.apache.ws.security.crypto.merlin.truststore.file">$FOLDER/trust/truststore.p12</r:property>
            <r:property name="org.apache.ws.security.crypto.merlin.truststore.password">changeit</r:property>
          </r:crypto>
        </r:signatureCrypto>
      </r:RampartConfig>
    </wsp:Policy>
  </service>

  <!-- Sender-vouches: a trusted certificate signs, and its signature covers the assertion. -->
  <service name="vouched">
    <parameter name="ServiceClass">test.wssconform.rampart.PingService</parameter>
    <module ref="rampart"/>
    <operation name="Ping"><actionMapping>http://xmlsoap.org/Ping</actionMapping></operation>
    <wsp:Policy>
      <sp:AsymmetricBinding>
        <wsp:Policy>
          <sp:InitiatorToken>
            <wsp:Policy>
              <sp:X509Token sp:IncludeToken="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702/IncludeToken/AlwaysToRecipient">
                <wsp:Policy><sp:WssX509V3Token10/></wsp:Policy>
              </sp:X509Token>
            </wsp:Policy>
          </sp:InitiatorToken>
          <sp:RecipientToken>
            <wsp:Policy>
              <sp:X509Token sp:IncludeToken="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702/IncludeToken/Never">
                <wsp:Policy><sp:WssX509V3Token10/></wsp:Policy>
              </sp:X509Token>
            </wsp:Policy>
          </sp:RecipientToken>
          <sp:AlgorithmSuite><wsp:Policy><sp:Basic256Sha256/></wsp:Policy></sp:AlgorithmSuite>
          <sp:Layout><wsp:Policy><sp:Lax/></wsp:Policy></sp:Layout>
          <sp:IncludeTimestamp/>
          <sp:OnlySignEntireHeadersAndBody/>
        </wsp:Policy>
      </sp:AsymmetricBinding>
      <sp:SignedSupportingTokens>
        <wsp:Policy>
          <sp:IssuedToken sp:IncludeToken="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702/IncludeToken/AlwaysToRecipient">
            <sp:RequestSecurityTokenTemplate>
              <wst:KeyType>http://docs.oasis-open.org/ws-sx/ws-trust/200512/Bearer</wst:KeyType>
            </sp:RequestSecurityTokenTemplate>
            <wsp:Policy/>
          </sp:IssuedToken>
        </wsp:Policy>
      </sp:SignedSupportingTokens>
      <sp:SignedParts><sp:Body/></sp:SignedParts>
      <sp:Wss10><wsp:Policy><sp:MustSupportRefKeyIdentifier/><sp:MustSupportRefIssuerSerial/></wsp:Policy></sp:Wss10>
      <r:RampartConfig>
        <r:user>1</r:user>
        <r:passwordCallbackClass>test.wssconform.rampart.Passwords</r:passwordCallbackClass>
        <r:signatureCrypto>
          <r:crypto provider="org.apache.ws.security.components.crypto.Merlin">
            <r:property name="org.apache.ws.security.crypto.merlin.keystore.type">PKCS12</r:property>
            <r:property name="org.apache.ws.security.crypto.merlin.keystore.file">$FOLDER/keys/endpoint.p12</r:property>
            <r:property name="org.apache.ws.security.crypto.merlin.keystore.password">changeit</r:property>
            <r:property name="org.apache.ws.security.crypto.merlin.truststore.type">PKCS12</r:property>
            <r:property name="org.apache.ws.security.crypto.merlin.truststore.file">$FOLDER/trust/truststore.p12</r:property>
            <r:property name="org.apache.ws.security.crypto.merlin.truststore.password">changeit</r:property>
          </r:crypto>
        </r:signatureCrypto>
      </r:RampartConfig>
    </wsp:Policy>
  </service>
</serviceGroup>
