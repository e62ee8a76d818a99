# Where Spring-WS, set up as in this folder, departs from the corpus. docs/contributing/testing-real-stacks.md describes the fields.
schema: 1
differences:
  - cases: ["holder-of-key/valid@*"]
    in: [unknown-holder]
    observed: rejected
    outcome: fail
    ground: safety
    advice: known-holder
    clause: Token Profile 1.1 §3.5.1.2; what the target declares
    reason: >-
      Looks for the holder's certificate in its trust store, though the issuer stands behind that key. A policy may do so, but the target
      does not say `known-holder`.

  - cases:
      - conditions/wrong-audience@*
      - conditions/audience-with-suffix@*
      - conditions/audience-inside-another@*
      - conditions/second-restriction-unmet@*
      - conditions/first-restriction-unmet@*
      - conditions/empty-restriction@*
      - conditions/proxy-audience-is-no-audience@*
      - sequence/id-for-another-audience@*
      - conditions/audience-in-other-case@*
      - conditions/audience-with-further-path@*
      - conditions/audience-with-*@saml20.*
      - conditions/audience-cut-short@*
      - conditions/audience-empty@*
      - conditions/audience-wildcard@*
      - conditions/audience-with-letter-for-dot@*
      - conditions/audience-of-another-authority@*
      - conditions/audience-on-another-port@*
      - conditions/audience-padded@*
      - wrapping/right-audience-in-advice@*
      - wrapping/right-audience-in-attribute@*
      - wrapping/right-audience-in-earlier-block@*
      - conditions/middle-restriction-unmet@*
      - conditions/audience-in-other-namespace@*
      - conditions/audience-split-by-cdata@*
    observed: accepted
    outcome: fail
    ground: specification
    advice: audience
    clause: Token Profile 1.1 §3.5; SAML 1.1 Core §2.3.2.1.3; SAML 2.0 Core §2.5.1.4
    reason: >-
      Does not check the audience. Every restriction must name the receiver.

  - cases: ["conditions/audience-with-other-scheme@*", "conditions/audience-with-other-slash@*"]
    observed: accepted
    outcome: warn
    advice: audience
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
      - assertion/unsupported-major-version@saml20.*
      - assertion/major-version-with-further-digit@saml20.*
      - assertion/major-version-zero@saml20.*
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

  - cases: ["assertion/unknown-statement@saml11.*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: Token Profile 1.1 §3.6
    reason: >-
      Passes over a statement from an unknown schema. The profile lists that as an error, though no rule forbids it.

  - cases: ["issuer/self-issued-by-holder@*", "issuer/voucher-issues@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: who-issues
    clause: SAML 2.0 Core §2.3.3
    reason: >-
      Lets any certificate in its one trust store sign assertions. Judging the issuer by its signature is only recommended.

  - cases: ["sender-vouches/issuer-vouches@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: who-vouches
    clause: SOAP Message Security 1.1 §8.4
    reason: >-
      Lets any certificate in its one trust store vouch. Who may vouch is for the receiver's policy to say, and the target names the voucher
      alone.

  - cases: ["replay/same-bytes@*", "replay/with-unsigned-header-added@*", "replay/with-value-rewrapped@*", "replay/under-another-assertion@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: replay
    clause: Token Profile 1.1 §4.2 and SOAP Message Security 1.1 §13.2.1 (both non-normative)
    reason: >-
      Keeps no record of messages (CVE-2026-41000). The texts only advise detection.

  - cases: ["replay/one-time-assertion-twice@*"]
    observed: accepted
    outcome: warn
    advice: replay
    clause: SAML 2.0 Core §2.5.1.5
    reason: >-
      Does not enforce OneTimeUse, for the same reason. A relying party should remember the assertions that it has used.

  - cases: ["reference/further-assertion-missing@*"]
    observed: accepted
    outcome: warn
    advice: envelope
    clause: Token Profile 1.1 §3.4.1 and §3.6
    reason: >-
      Passes over a reference in the header to an absent assertion that nothing else needs. The profile lists that as an error.

  - cases:
      - holder-of-key/body-unsigned@*
      - message-signature/body-only-in-manifest@*
      - wrapping/body-moved-to-header@*
      - wrapping/body-moved-into-security-header@*
      - wrapping/body-moved-into-signature@*
      - wrapping/body-moved-into-envelope-in-header@*
      - wrapping/body-moved-into-body@*
      - wrapping/only-another-child-signed@*
      - wrapping/timestamp-moved@*
      - timestamp/unsigned@*
      - timestamp/only-another-header-signed@*
      - wrapping/body-id-in-other-case@*
      - wrapping/body-id-extended@*
      - wrapping/body-id-cut-short@*
      - wrapping/body-moved-before-security-header@*
      - wrapping/body-as-header-block@*
      - wrapping/body-moved-into-wrapper-in-body@*
      - wrapping/timestamp-moved-to-earlier-block@*
      - wrapping/timestamp-moved-deeper@*
      - wrapping/body-reference-outside-signed-info@*
      - wrapping/namesake-of-body-signed@*
      - wrapping/namesake-of-timestamp-signed@*
      - wrapping/body-with-same-upper-case-id@*
      - wrapping/body-with-same-lower-case-id@*
      - wrapping/body-with-same-xml-id@*
    except: ["*/*body*+sender-vouches@*", "*/*child*+sender-vouches@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: safety
    clause: What the target declares
    reason: >-
      Accepts messages that the target rules out. We know of no advisory for them.

  - cases: ["wrapping/second-body-first@*"]
    except: ["*/*+sender-vouches@*"]
    unlisted: true
    observed: accepted
    outcome: warn
    clause: What the target declares
    reason: >-
      Likewise accepts one of which the reply does not show what was used.

  - cases: ["holder-of-key/second-of-two-keys@*", "confirmation/second-of-two@*"]
    observed: rejected
    outcome: warn
    advice: confirmation-forms
    clause: Token Profile 1.1 §3.5.1.1; SAML 2.0 Core §2.4.1 and §2.4.1.3
    reason: >-
      Tries only the first key of the first confirmation. The sender may prove any key of any of them.

  - cases: ["confirmation/two-methods@*"]
    observed: rejected
    outcome: warn
    advice: confirmation-forms
    clause: SAML 1.1 Core §2.4.2.3
    reason: >-
      Insists on sender-vouches where a confirmation lists it before holder-of-key. Any one method is enough.

  - cases: ["keys/confirmation-key-inside-reference@*"]
    observed: rejected
    outcome: warn
    advice: confirmation-forms
    clause: Token Profile 1.1 §3.5.1.1
    reason: >-
      Does not read a confirmation's certificate inside a SecurityTokenReference. No text says which forms of KeyInfo a receiver must read.

  - cases:
      - holder-of-key/confirmation-key-replaced@*
      - sender-vouches/another-key-posing-as-voucher@*
      - sender-vouches/assertion-swapped@*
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
      - assertion/unsupported-major-version@saml11.*
      - reference/assertion-missing@*
      - reference/vouched-assertion-missing@*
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
      Gives every refusal SOAP's own Client code. A WS-Security code is recommended.
