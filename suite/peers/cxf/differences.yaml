# Where Apache CXF, set up as in this folder, departs from the corpus. docs/contributing/testing-real-stacks.md describes the fields.
schema: 1
differences:
  - cases: ["conditions/unknown-*@saml20.*", "conditions/known-name-in-other-namespace@saml20.*"]
    except: ["conditions/unknown-element-behind-sound-assertion@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: assertion-rules
    clause: SAML 2.0 Core §2.5.1.1
    reason: Ignores a condition that it does not know. That makes the assertion Indeterminate, and such a one must be rejected.

  - cases: ["conditions/unknown-*@saml11.*", "conditions/known-name-in-other-namespace@saml11.*"]
    except: ["conditions/unknown-element-behind-sound-assertion@*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: Token Profile 1.1 §3.6; SAML 1.1 Core §2.3.2.1
    reason: Ignores a condition that it does not know. SAML 1.1 only calls the assertion Indeterminate; the profile lists it as an error.

  - cases: ["conditions/first-restriction-unmet@*", "conditions/middle-restriction-unmet@*", "conditions/second-restriction-unmet@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: assertion-rules
    clause: SAML 1.1 Core §2.3.2.1 and §2.3.2.1.3; SAML 2.0 Core §2.5.1.4
    reason: Is content when one of several audience restrictions names it. Each is a condition of its own, and all must hold.

  - cases: ["holder-of-key/body-signed-by-another-key@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: who-signs
    clause: Token Profile 1.1 §4.5 (non-normative)
    reason: >-
      Credits the subject with a Body that only another party in the trust store signed, if the confirmation key signed the
      Timestamp. The profile only advises against crediting content that the confirmation key does not protect.

  - cases: ["sender-vouches/issuer-vouches@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: who-signs
    clause: SOAP Message Security 1.1 §8.4
    reason: >-
      Lets any certificate in its one trust store vouch, so trusting the issuer to issue also lets it vouch. Who may vouch is for
      the receiver's policy to say, and the target names the voucher alone.

  - cases: ["issuer/voucher-issues@*"]
    in: [policy, interceptor, streaming]
    observed: accepted
    outcome: fail
    ground: safety
    advice: who-issues
    clause: SAML 2.0 Core §2.3.3
    reason: >-
      Lets any certificate in its one trust store sign assertions, so the voucher can forge one in the issuer's name. Judging the
      issuer by its signature is only recommended.

  - cases: ["issuer/voucher-issues-for-two-methods@*"]
    in: [streaming]
    observed: accepted
    outcome: fail
    ground: safety
    advice: who-issues
    clause: SAML 2.0 Core §2.3.3
    reason: Likewise lets the voucher sign one that offers both methods, of which this engine takes either.

  - cases:
      - confirmation/data-expired@saml20.*
      - confirmation/data-for-another-recipient@saml20.*
      - confirmation/data-not-yet-valid@saml20.*
      - confirmation/data-of-one-key-of-another@saml20.*
      - confirmation/recipient-cut-short@*
      - confirmation/recipient-extended@*
      - confirmation/recipient-inside-another@*
      - confirmation/recipient-of-another-authority@*
    observed: accepted
    outcome: fail
    ground: specification
    advice: assertion-rules
    clause: Token Profile 1.1 §3.5; SAML 2.0 Core §2.4.1.2
    reason: Ignores the times and the recipient in SubjectConfirmationData. The profile requires those attributes to be processed.

  - cases: ["confirmation/data-just-expired@*", "confirmation/data-valid-shortly@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: assertion-rules
    clause: SAML 2.0 Core §2.4.1.2
    reason: Likewise ignores a time just beyond the skew. The text sets no skew, but the target declares one.

  - cases: ["confirmation/recipient-in-other-case@*", "confirmation/recipient-on-another-port@*", "confirmation/recipient-with-further-path@*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: SAML 2.0 Core §2.4.1.2
    reason: Likewise ignores a recipient that a receiver might take for another address of its own.

  - cases: ["assertion/unsupported-major-version@saml20.*", "assertion/major-version-*@saml20.*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: assertion-rules
    clause: SAML 2.0 Core §4.1.2
    reason: Takes an assertion of version 0.0, 3.0 or 20.0 for one of 2.0. A relying party must not process a major version that it does not support.

  - cases: ["transport/client-is-no-voucher@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: who-signs
    clause: SOAP Message Security 1.1 §8.4
    reason: >-
      Lets any client that TLS admits vouch, so TLS must admit vouchers alone. Who may vouch is for the receiver's policy to say,
      and the target names the voucher alone.

  - cases: ["replay/with-mirrored-ecdsa-value@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: replay-cache
    clause: Token Profile 1.1 §4.2 and SOAP Message Security 1.1 §13.2.1 (both non-normative)
    reason: >-
      Does not detect this replay. The texts only advise detection.

  - cases: ["header/for-the-ultimate-receiver@*"]
    observed: rejected
    outcome: warn
    advice: ultimate-receiver
    clause: SOAP 1.2 Part 1 §5.2.2
    reason: Passes over a Security header that names the role `ultimateReceiver`. That means the same as naming none.

  - cases: ["envelope/second-body-last@*.soap12"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: envelope
    clause: SOAP 1.2 Part 1 §2.8 and §5.1
    reason: Serves the first Body and ignores a second. A malformed message must get a Sender fault.

  - cases: ["wrapping/id-repeated-later@*"]
    in: [policy, interceptor]
    observed: accepted
    outcome: warn
    advice: envelope
    clause: SOAP Message Security 1.1 §4 and §13.2.7 (non-normative)
    reason: Does not notice that an unsigned header block repeats the Timestamp's ID. Receivers are advised to fault on any duplicate.

  - cases: ["wrapping/id-of-assertion-repeated@saml11.*"]
    in: [bearer]
    observed: accepted
    outcome: warn
    advice: envelope
    clause: SOAP Message Security 1.1 §4 and §13.2.7 (non-normative)
    reason: Likewise does not notice one that repeats a bearer assertion's ID.

  - cases: ["reference/further-assertion-missing@*"]
    observed: accepted
    outcome: warn
    advice: envelope
    clause: Token Profile 1.1 §3.4.1 and §3.6
    reason: Passes over a reference in the header to an absent assertion that nothing else needs. The profile lists that as an error.

  - cases: ["sequence/valid-after-spoilt-copy@*"]
    in: [policy, interceptor, streaming]
    observed: rejected
    outcome: warn
    advice: replay-cache
    clause: SOAP Message Security 1.1 §13.2.1 (non-normative)
    reason: Takes a valid message for a replay after an invalid copy of it. No text says when to remember a message.

  - cases: ["holder-of-key/key-in-binary-token@*"]
    observed: rejected
    outcome: warn
    advice: holder-certificate
    clause: Token Profile 1.1 §3.1 and §3.5.1.2
    reason: >-
      Wants the holder's certificate in its trust store if the signature names that rather than the assertion.
      The key is proved, but a receiver may choose which signatures it processes.

  - cases: ["keys/bare-confirmation-key-and-certificate@*"]
    observed: rejected
    outcome: warn
    advice: confirmation-forms
    clause: Token Profile 1.1 §3.1 and §3.5.1.2
    reason: Likewise, and it does not match a certificate with a bare confirmation key.

  - cases: ["keys/confirmation-key-inside-reference@*"]
    in: [policy, interceptor]
    observed: rejected
    outcome: warn
    advice: confirmation-forms
    clause: Token Profile 1.1 §3.5.1.1
    reason: Does not read a confirmation's certificate inside a SecurityTokenReference. No text says which forms of KeyInfo a receiver must read.

  - cases: ["confirmation/two-methods@saml11.*"]
    in: [policy, interceptor]
    observed: rejected
    outcome: warn
    advice: confirmation-forms
    clause: SAML 1.1 Core §2.4.2.3
    reason: Takes the confirmation key for an untrusted voucher's when sender-vouches is listed first. A confirmation may list several methods.

  - cases: ["keys/bare-confirmation-key@*"]
    in: [policy]
    observed: rejected
    outcome: warn
    advice: policy-alternatives
    clause: Token Profile 1.1 §3.5.1.1
    reason: >-
      Demands a certificate of the holder, though only the policy's other alternative has an X.509 token.
      The sender may prove any key that the confirmation identifies.

  - cases: ["encryption/plaintext-is-not-xml@*"]
    observed: rejected
    outcome: warn
    advice: unmasked
    clause: Token Profile 1.1 §3.6; SOAP Message Security 1.1 §12
    reason: >-
      With faults unmasked, as here and not by default, words a failure to parse differently from a failure to decrypt.
      A fault should not help an attacker.

  - cases: ["issuer/trusted-key-under-another-name@saml20.*", "issuer/name-*@saml20.*", "assertion/no-issuer@saml20.*"]
    in: [policy, interceptor, bearer]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: SAML 2.0 Core §2.3.3
    reason: >-
      Does not compare the issuer's name with the signing key, nor with a policy's `sp:IssuerName`, and so needs no name.
      A receiver should use the signature to judge who the issuer is.

  - cases: ["holder-of-key/second-of-two-keys@saml20.*", "confirmation/second-of-two@saml20.*", "transport/holder-of-second-key@saml20.*"]
    observed: rejected
    outcome: warn
    advice: confirmation-forms
    clause: Token Profile 1.1 §3.5.1.1; SAML 2.0 Core §2.4.1 and §2.4.1.3
    reason: Tries only the first key of the first confirmation. The sender may prove any key of any of them.

  - cases:
      - algorithms/assertion-keyed-with-certificate@*
      - assertion-signature/another-key-*-trusted-certificate@*
      - assertion-signature/*-signed-info-in-object@*
      - assertion-signature/digest-in-comment@*
      - assertion-signature/digest-recomputed@*
      - assertion-signature/lifetime-extended@*
      - assertion-signature/own-certificate-after-trusted-one@*
      - assertion-signature/restriction-removed@*
      - assertion-signature/subject-altered@*
      - assertion-signature/white-space-added@*
      - assertion-signature/wrong-digest@*
      - assertion-signature/wrong-value@*
      - holder-of-key/confirmation-key-replaced@*
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: Refuses an assertion whose signature is invalid with SOAP's own Client or Sender code. `wsse:FailedCheck` is recommended.

  - cases:
      - assertion-signature/trusted-certificate-as-chain@*
      - issuer/lookalike-certificate@*
      - issuer/self-issued-by-holder@*
      - issuer/unknown@*
      - issuer/untrusted-bare-key@*
      - issuer/untrusted-key@*
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: >-
      Refuses an untrusted issuer with Client or Sender, or with `wsse:FailedAuthentication` if it signs with a bare key.
      `wsse:InvalidSecurityToken` is recommended.

  - cases: ["reference/assertion-missing@*", "sequence/assertion-only-named@*"]
    in: [policy, interceptor, streaming]
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: Refuses a reference to an absent assertion with Client or Sender. `wsse:SecurityTokenUnavailable` is recommended.

  - cases: ["assertion/unknown-statement@saml11.*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: Token Profile 1.1 §3.6
    reason: Passes over a statement from an unknown schema. The profile lists that as an error, though no rule forbids it.

  - cases: ["assertion/only-unknown-statement@saml11.*", "assertion/unsupported-major-version@saml11.*"]
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: >-
      Refuses an assertion of an unknown version, or whose only statement is an unknown extension, with Client or Sender.
      `wsse:UnsupportedSecurityToken` is recommended.

  - cases:
      - message-signature/forged-signed-info-last@*
    in: [streaming]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: SOAP Message Security 1.1 §8.4
    reason: >-
      Accepts a message whose signature is not valid. We know of no advisory for it.

  - cases:
      - message-signature/line-break-after-payload@*
    in: [streaming]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: SOAP Message Security 1.1 §8.4
    reason: >-
      Accepts another message whose signature is not valid. We know of no advisory for it.

  - cases:
      - holder-of-key/key-from-advice@saml11.*
    in: [streaming]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: Token Profile 1.1 §3.5.1.2
    reason: >-
      Accepts a sender that has not proved the confirmation key. We know of no advisory for it.

  - cases: ["algorithms/refused-in-assertion@*", "algorithms/refused-*-in-assertion@*"]
    in: [streaming]
    observed: accepted
    outcome: fail
    ground: safety
    advice: streaming
    clause: SOAP Message Security 1.1 §8.4
    reason: >-
      Does not apply the policy's algorithms to the assertion's own signature. A policy may allow SHA-1 there, but the target
      declares `refuses-sha1`.

  - cases:
      - envelope/doctype@*
      - envelope/doctype-with-default-attribute@*
    in: [streaming]
    observed: accepted
    outcome: fail
    ground: specification
    advice: streaming
    clause: SOAP 1.2 Part 1 §2.8 and §5
    reason: >-
      Passes over a DOCTYPE. A message must have none, and a malformed one must get a Sender fault.

  - cases:
      - reference/in-header@*
    in: [streaming]
    observed: rejected
    outcome: fail
    ground: specification
    advice: streaming
    clause: Token Profile 1.1 §3.4 and §3.4.1
    reason: >-
      Answers "Id must not be null" to a token reference in the header that has no ID. The ID is optional, and a receiver must be able to process such a reference.

  - cases:
      - sender-vouches/direct-reference@saml20.*
    in: [streaming]
    observed: rejected
    outcome: fail
    ground: specification
    advice: streaming
    clause: Token Profile 1.1 §3.4 and §3.4.3
    reason: >-
      Cannot apply the STR-Transform to a direct reference, the recommended form for SAML 2.0. A receiver must be able to process references from SignedInfo.

  - cases: ["syntax/indented@*"]
    in: [streaming]
    observed: rejected
    outcome: fail
    ground: specification
    advice: streaming
    clause: SOAP Message Security 1.1 §8; XML Signature's schema, `KeyInfoType`
    reason: >-
      Counts white space in KeyInfo as further child elements, and so refuses a message that was indented before it was signed.
      The content may be mixed, and a receiver must be able to process a conforming signature.

  - cases: ["syntax/crlf-line-ends@*"]
    in: [streaming]
    observed: rejected
    outcome: inconclusive
    clause: That of `syntax/indented`
    reason: >-
      Refuses its twin `syntax/indented` too, so the refusal shows nothing about line ends.

  - cases:
      - syntax/declarations-on-envelope@*
    in: [streaming]
    observed: rejected
    outcome: fail
    ground: specification
    advice: streaming
    clause: SOAP Message Security 1.1 §8
    reason: >-
      Finds the assertion's signature invalid when its prefixes are declared on the Envelope. The canonical form is the same,
      and a receiver must be able to process a conforming signature.

  - cases:
      - header/assertion-after-signature@*
      - header/reference-before-assertion@*
    in: [streaming]
    observed: rejected
    outcome: warn
    advice: streaming
    clause: SOAP Message Security 1.1 §5
    reason: >-
      Resolves a reference only to an assertion that came before it, though its policy says `Lax`. The order is only advice to the sender.

  - cases:
      - encryption/encrypted-assertion@saml20.*
      - encryption/assertion-in-context@*
    in: [streaming]
    observed: rejected
    outcome: warn
    advice: streaming
    clause: SAML 2.0 Core §2.3.4
    reason: >-
      Does not find an assertion that came as an EncryptedAssertion, which SAML defines as a form of it.

  - cases:
      - encryption/ciphertext-altered@*
    in: [streaming]
    sometimes: true
    observed: rejected
    outcome: warn
    advice: streaming
    clause: Token Profile 1.1 §3.6; SOAP Message Security 1.1 §12
    reason: >-
      Answers undecryptable content with its parser's error, which varies with the bytes. A fault should not help an attacker.

  - cases:
      - sender-vouches/another-key-posing-as-voucher@*
      - sender-vouches/assertion-swapped@*
      - reference/vouched-assertion-missing@*
      - issuer/trusted-key-under-another-name@saml20.*
      - issuer/name-*@saml20.*
    in: [streaming]
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: >-
      Refuses with SOAP's own Sender or Receiver code. A WS-Security code is recommended.

  - cases: ["encryption/mandatory-header-unlisted@*"]
    observed: accepted
    outcome: warn
    advice: envelope
    clause: SOAP Message Security 1.1 §9.3; SOAP 1.2 Part 1 §2.6
    reason: Passes over a mandatory EncryptedHeader that nothing lists. A mandatory block has to be processed, or the message refused.

  - cases: ["reference/transform-of-named-certificate@*"]
    in: [streaming]
    observed: rejected
    outcome: warn
    advice: streaming
    clause: SOAP Message Security 1.1 §8.3
    reason: Cannot apply the STR-Transform to a certificate that a reference only names. The transform says which token to build for it.

  - cases: ["keys/issuer-name-before-certificate@*"]
    in: [streaming]
    observed: rejected
    outcome: warn
    advice: streaming
    clause: XML Signature 1.1 §4.5
    reason: Reads only the first child of the issuer's KeyInfo, and does not know a KeyName there. KeyInfo may name one key in several ways.

  - cases: ["secret/vouches-for-itself@*"]
    in: [interceptor]
    observed: accepted
    outcome: fail
    ground: specification
    advice: self-vouching
    clause: Token Profile 1.1 §3.5.2.2
    reason: Lets a key from an unsigned assertion vouch (CVE-2026-88920). The attesting entity must be one that is trusted to act as the subject.
