# What Eclipse Metro adds to differences.yaml under the symmetric port of bindings.wsdl.
schema: 1
differences:
  - cases: ["message-signature/*-last@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: SOAP Message Security 1.1 §8.4
    reason: Accepts this invalid message, as in `holder`. A receiver must validate the signature.

  - cases:
      - holder-of-key/unsigned-assertion@*
      - wrapping/forged-assertion-*-genuine@*
      - wrapping/genuine-in-advice@*
      - wrapping/genuine-in-earlier-block@*
      - sequence/id-without-signature@*
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: Token Profile 1.1 §3.5.1.2
    reason: Accepts these invalid messages, as in `holder`. A receiver must have validated the integrity of the assertion.

  - cases: ["issuer/untrusted-bare-key@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: safety
    clause: SAML 2.0 Core §2.3.3
    reason: Accepts this invalid message, as in `holder`. Judging the issuer by its signature is only recommended.

  - cases: ["binding/derived-key-of-one-byte@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: safety
    clause: The endpoint's own policy
    reason: Accepts a message that the policy rules out. We know of no advisory for it.

  - cases: ["secret/assertion-under-own-encrypted-key@*", "secret/in-clear-issues@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: safety
    clause: The trust that the target declares
    reason: Accepts these invalid messages, which a validator could refuse. We know of no advisory for them.

  - cases: ["algorithms/unknown-digest-method@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: SOAP Message Security 1.1 §8.4
    reason: Accepts a message whose signature is not valid. We know of no advisory for it.

  - cases: ["algorithms/digest-method-*@*"]
    observed: accepted
    outcome: warn
    advice: lenient
    clause: SOAP Message Security 1.1 §8.4
    reason: Likewise takes a misspelt URI for SHA-1. The right key signs it, so nothing is forged.

  - cases: ["conditions/known-name-in-other-namespace@saml11.*"]
    observed: accepted
    outcome: warn
    advice: validator
    clause: Token Profile 1.1 §3.6; SAML 1.1 Core §2.3.2.1
    reason: "Left to the application's `SAMLValidator`, like any unknown condition. Only here is it sent in SAML 1.1."

  - cases: ["assertion/undeclared-version@*"]
    observed: accepted
    outcome: warn
    advice: validator
    clause: Token Profile 1.1 §3.6
    reason: "Left to the application's `SAMLValidator`: whether the version is that of the policy's `TokenType`. The profile lists an unsupported one as an error."

  - cases:
      - holder-of-key/confirmation-key-replaced@*
      - assertion-signature/subject-altered@*
      - assertion-signature/lifetime-extended@*
      - assertion-signature/restriction-removed@*
      - assertion-signature/white-space-added@*
      - assertion-signature/wrong-digest@*
      - assertion-signature/digest-in-comment@*
      - assertion-signature/trusted-certificate-as-chain@*
      - issuer/untrusted-key@*
      - issuer/unknown@*
      - issuer/lookalike-certificate@*
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: >-
      Having refused the assertion, finds no key to protect its fault with, and sends `wsse:InternalServerError` in its place.
      `wsse:FailedCheck` or `wsse:InvalidSecurityToken` is recommended.

  - cases: ["encryption/ciphertext-altered@*", "encryption/plaintext-is-not-xml@*", "reply/keeps-right-hmac-secret@*"]
    observed: rejected
    outcome: warn
    advice: unmasked
    clause: Token Profile 1.1 §3.6; SOAP Message Security 1.1 §12
    reason: >-
      With faults unmasked, as here and not by default, tells which step failed, or adds a stack trace. A fault should not help an attacker.

  - cases: ["encryption/indented-body@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: SOAP Message Security 1.1 §9
    reason: Its parser fails on a Body whose decrypted content has white space around it. A sender may encrypt such content.

  - cases: ["encryption/mandatory-header-unlisted@*"]
    observed: accepted
    outcome: warn
    advice: lenient
    clause: SOAP Message Security 1.1 §9
    reason: Passes over a mandatory EncryptedHeader that nothing lists, as it does over any mandatory block that it does not know.
