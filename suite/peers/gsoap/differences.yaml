# Where gSOAP's wsse plugin, set up as in this folder, departs from the corpus. docs/contributing/testing-real-stacks.md describes the fields.
schema: 1
differences:
  - cases:
      - conditions/wrong-audience@*
      - conditions/audience-with-suffix@*
      - conditions/audience-inside-another@*
      - conditions/second-restriction-unmet@*
      - conditions/first-restriction-unmet@*
      - conditions/empty-restriction@*
      - conditions/proxy-audience-is-no-audience@*
      - conditions/audience-split-by-comment@*
      - sequence/id-for-another-audience@*
      - conditions/audience-*@saml20.*
      - conditions/audience-with-further-path@*
      - conditions/audience-with-letter-for-dot@*
      - conditions/audience-on-another-port@*
      - conditions/audience-padded@*
      - wrapping/right-audience-in-signature@*
      - wrapping/right-audience-in-earlier-block@*
      - wrapping/misdirected-assertion-first@*
      - conditions/middle-restriction-unmet@*
    observed: accepted
    outcome: fail
    ground: specification
    advice: assertion-rules
    clause: Token Profile 1.1 §3.5; SAML 1.1 Core §2.3.2.1.3; SAML 2.0 Core §2.5.1.4
    reason: >-
      Does not check the audience. Every restriction must name the receiver.

  - cases: ["conditions/audience-with-other-scheme@*", "conditions/audience-with-other-slash@*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: SAML 1.1 Core §2.3.2.1.3; SAML 2.0 Core §2.5.1.4
    reason: >-
      Likewise takes an audience that is so near to its own that it may be another name for it.

  - cases: ["conditions/unknown-type@saml20.*", "conditions/unknown-element@saml20.*", "conditions/known-name-in-other-namespace@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: assertion-rules
    clause: SAML 2.0 Core §2.5.1.1
    reason: >-
      Ignores a condition that it does not know. That makes the assertion Indeterminate, and such a one must be rejected.

  - cases: ["conditions/unknown-*@saml11.*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: Token Profile 1.1 §3.6; SAML 1.1 Core §2.3.2.1
    reason: >-
      Likewise in SAML 1.1, which only calls the assertion Indeterminate. The profile lists it as an error.

  - cases:
      - confirmation/data-expired@*
      - confirmation/data-not-yet-valid@*
      - confirmation/data-for-another-recipient@*
      - confirmation/recipient-extended@*
      - confirmation/recipient-cut-short@*
      - confirmation/recipient-inside-another@*
      - confirmation/recipient-of-another-authority@*
    observed: accepted
    outcome: fail
    ground: specification
    advice: assertion-rules
    clause: Token Profile 1.1 §3.5; SAML 2.0 Core §2.4.1.2
    reason: >-
      Ignores the times and the recipient in SubjectConfirmationData. The profile requires them to be processed.

  - cases: ["confirmation/data-just-expired@*", "confirmation/data-valid-shortly@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: assertion-rules
    clause: SAML 2.0 Core §2.4.1.2
    reason: >-
      Likewise ignores a time just beyond the skew. The text sets no skew, but the target declares one.

  - cases:
      - confirmation/recipient-in-other-case@*
      - confirmation/recipient-with-further-path@*
      - confirmation/recipient-on-another-port@*
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: SAML 2.0 Core §2.4.1.2
    reason: >-
      Likewise ignores a recipient that a receiver might take for another address of its own.

  - cases: ["assertion/unsupported-major-version@*", "assertion/major-version-with-further-digit@*", "assertion/major-version-zero@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: assertion-rules
    clause: SAML 1.1 Core §4.1.2; SAML 2.0 Core §4.1.2
    reason: >-
      Takes an assertion of another major version. A relying party must not process one that it does not support.

  - cases: ["issuer/trusted-key-under-another-name@saml20.*", "assertion/no-issuer@saml20.*", "issuer/name-*@*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: SAML 2.0 Core §2.3.3
    reason: >-
      Does not compare the issuer's name with the signing key. A receiver should use the signature to judge who the issuer is.

  - cases: ["assertion/unknown-statement@saml11.*", "assertion/only-unknown-statement@saml11.*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: Token Profile 1.1 §3.6
    reason: >-
      Passes over a statement from an unknown schema. The profile lists that as an error, though no rule forbids it.

  - cases:
      - confirmation/unknown-method-without-proof@*
      - confirmation/none@*
      - confirmation/no-method@*
      - confirmation/no-subject@*
      - confirmation/bearer-*@*
    observed: accepted
    outcome: fail
    ground: specification
    advice: assertion-rules
    clause: Token Profile 1.1 §3.1
    reason: >-
      Does not look at the confirmation method, or for a subject. A receiver must satisfy the method that the assertion defines.

  - cases: ["replay/one-time-assertion-twice@*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: SAML 2.0 Core §2.5.1.5
    reason: >-
      Does not enforce OneTimeUse. A relying party should remember the assertions that it has used.

  - cases: ["assertion-signature/digest-with-more-bytes@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: SAML 2.0 Core §2.3.3; Token Profile 1.1 §3.5
    reason: >-
      Accepts a message whose signature is not valid. We know of no advisory for it.

  - cases: ["assertion-signature/covers-only-conditions@*", "wrapping/signature-borrowed-from-advice@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: safety
    clause: What the target declares
    reason: >-
      Accepts messages that the target rules out. We know of no advisory for them.

  - cases:
      - envelope/reserved-prefix-redeclared@*
      - envelope/name-with-two-colons@*
      - envelope/doctype@*
      - envelope/doctype-with-default-attribute@*
      - envelope/second-body-last@*
    observed: accepted
    outcome: fail
    ground: specification
    advice: lenient
    clause: SOAP 1.2 Part 1 §2.8, §5 and §5.1
    reason: >-
      Passes over a DOCTYPE, a second Body and errors of namespaces. A malformed message must get a Sender fault.

  - cases: ["assertion-signature/second-value@*"]
    observed: accepted
    outcome: warn
    advice: lenient
    clause: The schema of XML Signature
    reason: >-
      Passes over a second SignatureValue.

  - cases: ["reference/further-assertion-missing@*"]
    observed: accepted
    outcome: warn
    advice: lenient
    clause: Token Profile 1.1 §3.4.1 and §3.6
    reason: >-
      Passes over a reference in the header to an absent assertion that nothing else needs. The profile lists that as an error.

  - cases: ["syntax/indented@*", "syntax/header-in-default-namespaces@*"]
    observed: rejected
    outcome: fail
    ground: specification
    advice: refuses
    clause: SOAP Message Security 1.1 §8
    reason: >-
      Finds the issuer's signature invalid, where Santuario and CXF verify it. A receiver must be able to process a conforming signature.

  - cases: ["syntax/crlf-line-ends@*"]
    observed: rejected
    outcome: inconclusive
    clause: That of `syntax/indented`
    reason: >-
      Refuses its twin `syntax/indented` too, so the refusal shows nothing about line ends.

  - cases: ["assertion/attributes@*", "assertion/advice@saml11.*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: SAML 1.1 Core §2.3.2.2 and §2.4.4.1.1; SAML 2.0 Core §2.7.3.1.1
    reason: >-
      Likewise with attribute values of several kinds, or another signed assertion in Advice. A policy may refuse those.

  - cases: ["keys/issuer-by-bare-key@*", "keys/issuer-by-issuer-serial@*", "keys/issuer-by-subject-key-identifier@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: XML Signature 1.1 §4.5
    reason: >-
      Finds the issuer's key only in a certificate that the signature carries. A signer may name it otherwise.

  - cases: ["conditions/issuer-clock-ahead@*"]
    observed: rejected
    outcome: warn
    advice: skew
    clause: SAML 1.1 Core §2.3.2.1.1; SAML 2.0 Core §2.5.1.2
    reason: >-
      With the comparison of the plugin's manual, allows nothing for an issuer's clock that is ahead. The target declares a skew.

  - cases: ["header/for-the-ultimate-receiver@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: SOAP 1.2 Part 1 §5.2.2
    reason: >-
      Passes over a Security header that names the role `ultimateReceiver`. That means the same as naming none.

  - cases:
      - assertion-signature/trusted-certificate-as-chain@*
      - issuer/untrusted-key@*
      - issuer/unknown@*
      - issuer/lookalike-certificate@*
      - issuer/untrusted-bare-key@*
      - algorithms/assertion-keyed-with-certificate@*
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: >-
      Refuses with another code than the recommended one.

  - cases: ["syntax/utf-16-little-endian@*", "syntax/utf-16-big-endian@*"]
    observed: error
    outcome: error
    clause: XML 1.0 §4.3.3
    reason: >-
      Closes the connection on a message in UTF-16, without a fault.
