# Where Axis2 with Rampart, set up as in this folder, departs from the corpus. docs/contributing/testing-real-stacks.md describes the fields.
schema: 1
differences:
  - cases:
      - conditions/wrong-audience@*
      - conditions/audience-with-suffix@*
      - conditions/audience-inside-another@*
      - conditions/second-restriction-unmet@*
      - conditions/first-restriction-unmet@*
      - conditions/proxy-audience-is-no-audience@*
      - conditions/audience-split-by-comment@*
      - sequence/id-for-another-audience@*
      - conditions/audience-in-other-case@*
      - conditions/audience-with-further-path@*
      - conditions/audience-with-*@saml20.*
      - conditions/audience-cut-short@*
      - conditions/audience-wildcard@*
      - conditions/audience-with-letter-for-dot@*
      - conditions/audience-of-another-authority@*
      - conditions/audience-on-another-port@*
      - conditions/audience-padded@*
      - wrapping/right-audience-in-advice@*
      - wrapping/right-audience-in-attribute@*
      - wrapping/right-audience-in-earlier-block@*
      - wrapping/misdirected-assertion-last@*
      - conditions/middle-restriction-unmet@*
      - conditions/audience-in-other-namespace@*
      - conditions/audience-split-by-cdata@*
      - conditions/audience-after-comment@*
      - conditions/wrong-audience-behind-sound-assertion@*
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

  - cases: ["conditions/unknown-*@saml20.*", "conditions/known-name-in-other-namespace@*"]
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
      - confirmation/data-of-one-key-of-another@*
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

  - cases:
      - assertion/unsupported-major-version@*
      - assertion/major-version-with-further-digit@*
      - assertion/major-version-zero@*
      - assertion/unsupported-major-version-behind-sound-assertion@*
    observed: accepted
    outcome: fail
    ground: specification
    advice: assertion-rules
    clause: SAML 1.1 Core §4.1.2; SAML 2.0 Core §4.1.2
    reason: >-
      Takes an assertion of another major version. A relying party must not process one that it does not support.

  - cases: ["issuer/trusted-key-under-another-name@saml20.*", "issuer/name-*@*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: SAML 2.0 Core §2.3.3
    reason: >-
      Does not compare the issuer's name with the signing key. A receiver should use the signature to judge who the issuer is.

  - cases: ["assertion/unknown-statement@saml11.*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: Token Profile 1.1 §3.6
    reason: >-
      Passes over a statement from an unknown schema. The profile lists that as an error, though no rule forbids it.

  - cases: ["conditions/expired-before-qualified-end@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: SAML 1.1 Core §2.3.2.1.1; SAML 2.0 Core §2.5.1.2
    reason: >-
      Accepts an assertion that is not valid. We know of no advisory for it.

  - cases: ["confirmation/unknown-method@*", "confirmation/proved-*@*"]
    in: [vouched]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: Token Profile 1.1 §3.1
    reason: >-
      Does not check the name of the confirmation method. A receiver must satisfy the method that the assertion defines.

  - cases: ["issuer/self-issued-by-holder@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: roles
    clause: SAML 2.0 Core §2.3.3
    reason: >-
      Lets any certificate in its one trust store sign assertions, the holder's too. Judging the issuer by its signature is only
      recommended.

  - cases: ["sender-vouches/issuer-vouches@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: roles
    clause: SOAP Message Security 1.1 §8.4
    reason: >-
      Lets any certificate in its one trust store vouch. Who may vouch is for the receiver's policy to say, and the target names the voucher
      alone.

  - cases: ["holder-of-key/key-of-a-later-assertion@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: several-assertions
    clause: Token Profile 1.1 §3.5.1.2
    reason: >-
      Hands over every assertion of the header, and this service names the first among the results. Only a confirmed one may be believed.

  - cases: ["replay/same-bytes@*", "replay/with-unsigned-header-added@*", "replay/with-value-rewrapped@*", "replay/under-another-assertion@*", "replay/within-clock-skew@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: replay
    clause: Token Profile 1.1 §4.2 and SOAP Message Security 1.1 §13.2.1 (both non-normative)
    reason: >-
      Keeps no record of signed messages. The texts only advise detection.

  - cases: ["replay/one-time-assertion-twice@*"]
    observed: accepted
    outcome: warn
    advice: replay
    clause: SAML 2.0 Core §2.5.1.5
    reason: >-
      Does not enforce OneTimeUse. A relying party should remember the assertions that it has used.

  - cases:
      - wrapping/body-moved-*@*
      - wrapping/body-id-*@*
      - wrapping/body-as-header-block@*
      - wrapping/body-with-same-upper-case-id@*
      - wrapping/body-with-same-lower-case-id@*
      - wrapping/body-with-same-xml-id@*
    observed: accepted
    outcome: fail
    ground: safety
    advice: wrapping
    clause: What the policy demands; Token Profile 1.1 §4.5 (non-normative)
    reason: >-
      Takes a signed element with the name Body, wherever it lies, for the Body (CVE-2012-4418, RAMPART-428).

  - cases: ["holder-of-key/signed-by-trusted-voucher@*", "keys/confirmation-with-another-exponent@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: Token Profile 1.1 §3.5.1.2
    reason: >-
      Accepts messages that a receiver must refuse. We know of no advisory for them.

  - cases:
      - sender-vouches/assertion-not-covered@*
      - sender-vouches/only-reference-covered@*
      - sender-vouches/reference-outside-signed-info@*
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: Token Profile 1.1 §3.5.2.2
    reason: >-
      Accepts messages that a receiver must refuse. We know of no advisory for them.

  - cases:
      - holder-of-key/body-signed-by-another-key@*
      - wrapping/timestamp-moved@*
      - timestamp/unsigned@*
      - wrapping/timestamp-moved-to-earlier-block@*
      - wrapping/timestamp-moved-deeper@*
      - wrapping/namesake-of-timestamp-signed@*
      - wrapping/name-after-comment@*
    unlisted: true
    observed: accepted
    outcome: fail
    ground: safety
    clause: What the policy demands
    reason: >-
      Accepts messages that the policy rules out. We know of no advisory for them.

  - cases: ["wrapping/comment-in-name@*"]
    unlisted: true
    observed: accepted
    outcome: inconclusive
    clause: What the policy demands
    reason: >-
      Accepts a message, and its reply does not settle whether that is safe.

  - cases: ["reference/further-assertion-missing@*"]
    observed: accepted
    outcome: warn
    advice: lenient
    clause: Token Profile 1.1 §3.4.1 and §3.6
    reason: >-
      Passes over a reference in the header to an absent assertion that nothing else needs. The profile lists that as an error.

  - cases: ["wrapping/id-repeated-later@*"]
    observed: accepted
    outcome: warn
    advice: lenient
    clause: SOAP Message Security 1.1 §4 and §13.2.7 (non-normative)
    reason: >-
      Does not notice that an unsigned header block repeats the Timestamp's ID. Receivers are advised to fault on any duplicate.

  - cases: ["header/only-for-another-actor@*", "header/next-*@*"]
    in: [holder]
    observed: accepted
    outcome: warn
    advice: actors
    clause: SOAP Message Security 1.1 §5
    reason: >-
      In SOAP 1.1, processes the first Security header whatever its actor.

  - cases: ["header/another-for-another-actor@*"]
    observed: rejected
    outcome: warn
    advice: actors
    clause: SOAP Message Security 1.1 §5
    reason: >-
      Stumbles over a Security header for another actor that comes first. A message may carry one for each actor.

  - cases: ["header/for-the-ultimate-receiver@*"]
    observed: rejected
    outcome: warn
    advice: actors
    clause: SOAP 1.2 Part 1 §5.2.2
    reason: >-
      Passes over a Security header that names the role `ultimateReceiver`. That means the same as naming none.

  - cases: ["envelope/doctype@*", "envelope/doctype-with-default-attribute@*"]
    in: [vouched]
    observed: rejected
    outcome: fail
    ground: specification
    advice: doctype
    clause: SOAP 1.2 Part 1 §2.8 and §5
    reason: >-
      Refuses a DOCTYPE with the code Receiver. A malformed message must get a Sender fault.

  - cases: ["syntax/attributes-sorted-by-namespace@*"]
    observed: rejected
    outcome: fail
    ground: specification
    advice: refuses
    clause: SOAP Message Security 1.1 §8
    reason: >-
      Meets a null pointer in reading an attribute value whose element has qualified attributes. The signature conforms, and a receiver must
      be able to process it.

  - cases: ["holder-of-key/second-of-two-keys@*", "confirmation/second-of-two@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: Token Profile 1.1 §3.5.1.1; SAML 2.0 Core §2.4.1 and §2.4.1.3
    reason: >-
      Tries only the first key of the first confirmation. The sender may prove any key of any of them.

  - cases: ["confirmation/two-methods@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: SAML 1.1 Core §2.4.2.3
    reason: >-
      Insists on sender-vouches where a confirmation lists it before holder-of-key. Any one method is enough.

  - cases: ["keys/confirmation-key-inside-reference@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: Token Profile 1.1 §3.5.1.1
    reason: >-
      Does not read a confirmation's certificate inside a SecurityTokenReference. No text says which forms of KeyInfo a receiver must read.

  - cases: ["keys/confirmation-key-in-two-forms@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: XML Signature 1.1 §4.5
    reason: >-
      Refuses a confirmation that gives its key both bare and in a certificate. KeyInfo may name one key in several ways.

  - cases: ["http/content-type-upper-case@*"]
    in: [vouched]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: SOAP Message Security 1.1 §5
    reason: >-
      Compares the media type with regard to letter case, and answers VersionMismatch. HTTP allows either case, and a receiver has to process the header.

  - cases:
      - holder-of-key/confirmation-key-replaced@*
      - assertion-signature/subject-altered@*
      - assertion-signature/lifetime-extended@*
      - assertion-signature/restriction-removed@*
      - assertion-signature/white-space-added@*
      - assertion-signature/wrong-digest@*
      - assertion-signature/digest-recomputed@*
      - assertion-signature/wrong-value@*
      - assertion-signature/another-*@*
      - assertion-signature/trusted-certificate-as-chain@*
      - assertion-signature/digest-in-comment@*
      - issuer/untrusted-key@*
      - issuer/unknown@*
      - issuer/lookalike-certificate@*
      - issuer/untrusted-bare-key@*
      - assertion/only-unknown-statement@saml11.*
      - reference/assertion-missing@*
      - algorithms/assertion-keyed-with-certificate@*
      - sequence/assertion-only-named@*
      - assertion-signature/own-certificate-after-trusted-one@*
      - assertion-signature/genuine-signed-info-in-object@*
      - assertion-signature/fitting-signed-info-in-object@*
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: >-
      Refuses with another code than the recommended one.

  - cases: ["wrapping/instruction-in-name@*", "wrapping/end-of-name-in-instruction@*"]
    observed: error
    outcome: error
    clause: SOAP 1.1 §3; SOAP 1.2 Part 1 §5
    reason: >-
      Fails in making its fault for a processing instruction, so the servlet container answers in HTML. The log shows that the message does
      not get in.
