# What the binary says of each cause under "stack: cxf". docs/contributing/testing-real-stacks.md describes the fields.
name: Apache CXF
version: "3.6.9"
signs:
  - These policy alternatives can not be satisfied
  - "MustUnderstand headers: [{"
  - Error reading XMLStreamReader
  - No SIGNED element found matching XPath
otherwise: The hardened set-up of the guide fails no case, so try that.
advice:
  - name: confirmation-off
    origin: setting
    cure: Leave security.validate.saml.subject.conf at true.
    mistake: no-confirmation
    vectors: [holder-of-key/signed-by-trusted-voucher, sender-vouches/assertion-not-covered]
  - name: audience-off
    origin: setting
    cure: Leave security.validate.audience-restriction at true, and set security.audience-restrictions.
    mistake: no-audience
    vectors: [conditions/wrong-audience, conditions/audience-with-suffix]
  - name: coverage-off
    origin: setting
    cure: Beside WSS4JInInterceptor, add DefaultCryptoCoverageChecker. In a policy, sp:SignedParts does that.
    mistake: no-coverage
    vectors: [holder-of-key/body-unsigned]
  - name: cache-off
    origin: setting
    cure: Set ws-security.enable.timestamp.cache to true.
    mistake: no-replay-cache
    vectors: [replay/with-unsigned-header-added, replay/same-bytes]
  - name: unmasked
    origin: setting
    cure: Leave ws-security.return.security.error at false.
    cured-in: [hardened]

  - name: assertion-rules
    origin: default
    cure: WSS4J leaves this to you. Call Hardening.apply.
    cured-in: [hardened, hardened-interceptor]
  - name: who-issues
    origin: default
    cure: One trust store serves all parties. Call Hardening.apply, and give it the issuer's keys.
    cured-in: [hardened, hardened-interceptor]
  - name: who-signs
    origin: default
    cure: CXF checks that a trusted party signed, not which. Call Hardening.apply.
    cured-in: [hardened, hardened-interceptor]
  - name: replay-cache
    origin: default
    cure: Its cache goes by the signature value, and keeps refused messages too. Call Hardening.apply, which brings its own.
    cured-in: [hardened, hardened-interceptor]
  - name: envelope
    origin: default
    cure: CXF passes over what it does not need. Call Hardening.apply.
    cured-in: [hardened, hardened-interceptor]
  - name: holder-certificate
    origin: default
    cure: WSS4J looks for any certificate that signs in the trust store. Call Hardening.apply.
    cured-in: [hardened, hardened-interceptor]
  - name: any-leaf
    origin: default
    cure: Every certificate of a trusted CA is trusted. Set security.subject.cert.constraints.
    cured-in: [constrained]
  - name: fault-codes
    cause: fault-codes
    origin: default
    cure: 'CXF is made to send one code. Leave ws-security.return.security.error at false, and set "response.masks-fault-codes: true".'
    cured-in: [hardened, hardened-interceptor]

  - name: streaming
    origin: defect
    cure: Only the streaming engine has it. Leave ws-security.enable.streaming at false.
    cured-in: [hardened]
  - name: self-vouching
    origin: defect
    cure: It is CVE-2026-88920, which WSS4J 2.4.4, 3.0.6 and 4.0.2 mend. Until you have those, call Hardening.apply.
    cured-in: [hardened-interceptor]
  - name: policy-alternatives
    origin: defect
    cure: One alternative of the policy is held against the other. With WSS4JInInterceptor in place of the policy, it does not show.
    cured-in: [hardened-interceptor]
  - name: confirmation-forms
    origin: defect
    no-cure: WSS4J takes only one key and one method of a confirmation, in few forms. No setting changes that.
  - name: ultimate-receiver
    origin: defect
    no-cure: WSS4J takes one actor, and does not know that this role is the same as none. No setting changes that.
  - name: paths
    origin: defect
    no-cure: We found no setting under which CXF takes this path.
  - name: protect-tokens
    origin: defect
    no-cure: CXF does not enforce sp:ProtectTokens here. We found no setting for it.
  - name: issued-one-time
    origin: defect
    no-cure: Under a policy with sp:IssuedToken, CXF does not enforce OneTimeUse. We found no setting for it.
  - name: replayed-context
    origin: defect
    no-cure: Under WS-SecureConversation, CXF does not look a request for a context up in its cache. We found no setting for it.
