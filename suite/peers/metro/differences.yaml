# Where Eclipse Metro, set up as in this folder, departs from the corpus. docs/contributing/testing-real-stacks.md describes the fields.
schema: 1
differences:
  # What Metro leaves to an application.
  - cases:
      - "conditions/expired@*"
      - "conditions/expired-*@*"
      - "conditions/not-yet-valid@*"
      - "conditions/not-yet-valid-without-end@*"
      - "conditions/unreadable-end@saml20.*"
      - "sequence/id-expired@*"
      - "wrapping/fresh-conditions-in-advice@*"
      - "wrapping/fresh-conditions-in-*-block@*"
    except: ["conditions/*-behind-sound-assertion@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: validator
    clause: Token Profile 1.1 §3.5; SAML 1.1 Core §2.3.2.1.1; SAML 2.0 Core §2.5.1.2
    reason: "Left to the application's `SAMLValidator`: the assertion's times. The receiver as a whole must process them."

  - cases:
      - "conditions/wrong-audience@*"
      - "conditions/audience-*@*"
      - "conditions/*-restriction-unmet@*"
      - "conditions/empty-restriction@*"
      - "conditions/proxy-audience-is-no-audience@saml20.*"
      - "sequence/id-for-another-audience@*"
      - "wrapping/right-audience-*@*"
    except: ["conditions/audience-with-other-*@*", "wrapping/right-audience-in-signature@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: validator
    clause: Token Profile 1.1 §3.5; SAML 1.1 Core §2.3.2.1.3; SAML 2.0 Core §2.5.1.4
    reason: "Left to the application's `SAMLValidator`: the audience. Every restriction must name the receiver."

  - cases:
      - "conditions/just-expired@*"
      - "conditions/valid-shortly@*"
      - "confirmation/data-just-expired@*"
      - "confirmation/data-valid-shortly@*"
    observed: accepted
    outcome: fail
    ground: safety
    advice: validator
    clause: The clock skew that the target declares
    reason: "Left to the application's `SAMLValidator`: times just beyond the skew. No text says how much to allow."

  - cases:
      - "conditions/audience-with-other-*@*"
      - "confirmation/recipient-in-other-case@*"
      - "confirmation/recipient-with-further-path@*"
      - "confirmation/recipient-on-another-port@*"
    observed: accepted
    outcome: warn
    advice: validator
    clause: SAML 1.1 Core §2.3.2.1.3; SAML 2.0 Core §2.4.1.2 and §2.5.1.4
    reason: "Left to the application's `SAMLValidator`: an audience or recipient so near to the receiver's that it may be another name for it."

  - cases: ["conditions/unknown-*@saml20.*", "conditions/known-name-in-other-namespace@saml20.*"]
    except: ["conditions/*-behind-sound-assertion@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: validator
    clause: SAML 2.0 Core §2.5.1.1
    reason: "Left to the application's `SAMLValidator`: unknown conditions. They make the assertion Indeterminate, and such a one must be rejected."

  - cases: ["conditions/unknown-*@saml11.*", "conditions/unreadable-end@saml11.*"]
    observed: accepted
    outcome: warn
    advice: validator
    clause: Token Profile 1.1 §3.6; SAML 1.1 Core §2.3.2.1
    reason: "Left to the application's `SAMLValidator`: conditions that cannot be evaluated. SAML 1.1 only calls the assertion Indeterminate."

  - cases:
      - "confirmation/data-expired@saml20.*"
      - "confirmation/data-not-yet-valid@saml20.*"
      - "confirmation/data-for-another-recipient@saml20.*"
      - "confirmation/data-of-one-key-of-another@saml20.*"
      - "confirmation/recipient-extended@*"
      - "confirmation/recipient-cut-short@*"
      - "confirmation/recipient-inside-another@*"
      - "confirmation/recipient-of-another-authority@*"
    observed: accepted
    outcome: fail
    ground: specification
    advice: validator
    clause: Token Profile 1.1 §3.5; SAML 2.0 Core §2.4.1.2
    reason: "Left to the application's `SAMLValidator`: the times and the recipient in SubjectConfirmationData. The profile requires them to be processed."

  - cases: ["confirmation/unknown-method@*", "confirmation/proved-method-*@*"]
    observed: accepted
    outcome: warn
    advice: validator
    clause: Token Profile 1.1 §3.1
    reason: "Left to the application's `SAMLValidator`: the name of the confirmation method. A receiver must satisfy the method that the assertion defines."

  - cases: ["assertion/unsupported-major-version@*", "assertion/major-version-*@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: validator
    clause: SAML 1.1 Core §4.1.2; SAML 2.0 Core §4.1.2
    reason: "Left to the application's `SAMLValidator`: the version. A relying party must not process a major version that it does not support."

  - cases: ["assertion/unknown-statement@saml11.*", "assertion/only-unknown-statement@saml11.*"]
    observed: accepted
    outcome: warn
    advice: validator
    clause: Token Profile 1.1 §3.6
    reason: "Left to the application's `SAMLValidator`: statements. The profile lists one from an unknown schema as an error."

  - cases: ["issuer/trusted-key-under-another-name@saml20.*", "issuer/name-*@saml20.*", "assertion/no-issuer@saml20.*"]
    observed: accepted
    outcome: warn
    advice: validator
    clause: SAML 2.0 Core §2.3.3
    reason: "Left to the application's `SAMLValidator`: the issuer's name. A receiver should use the signature to judge who the issuer is."

  - cases: ["replay/one-time-assertion-twice@saml20.*"]
    observed: accepted
    outcome: warn
    advice: validator
    clause: SAML 2.0 Core §2.5.1.5
    reason: "Left to the application's `SAMLValidator`: OneTimeUse. A relying party should remember the assertions that it has used."

  - cases: ["sender-vouches/issuer-vouches@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: roles
    clause: SOAP Message Security 1.1 §8.4
    reason: >-
      Left to the application's validators: what each certificate in the one trust store is trusted for. Who may vouch is for the
      receiver's policy to say, and the target names the voucher alone.

  - cases:
      - "holder-of-key/key-of-another-assertion@*"
      - "wrapping/unvouched-assertion-first@*"
      - "wrapping/unvouched-id-*@*"
      - "header/second-with-forged-assertion@*"
    observed: accepted
    outcome: fail
    ground: specification
    advice: several-assertions
    clause: Token Profile 1.1 §3.1, §3.5.1.2 and §3.5.2.2
    reason: "Left to the application: the choice among several assertions. Metro hands over all of them, and this service names the first. Only a confirmed one may be believed."

  - cases: ["wrapping/expired-assertion-first@*", "wrapping/misdirected-assertion-first@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: several-assertions
    clause: Token Profile 1.1 §3.5
    reason: "Left to the application: the conditions of a further assertion, which this service names because it comes first. They must be processed."

  - cases: ["wrapping/unsigned-bearer-first@*", "wrapping/other-assertion-for-another-actor@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: several-assertions
    clause: SOAP Message Security 1.1 §3.3
    reason: >-
      Left to the application: the choice among several assertions, of which the first is here unsigned, and a bearer one or
      meant for another actor. No rule makes a receiver demand a signature on that.

  # What Metro itself accepts.
  - cases: ["message-signature/*-last@*"]
    in: [holder]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: SOAP Message Security 1.1 §8.4
    reason: Accepts this invalid message. A receiver must validate the signature.

  - cases:
      - "holder-of-key/unsigned-assertion@*"
      - "wrapping/forged-assertion-*-genuine@*"
      - "wrapping/genuine-in-advice@*"
      - "wrapping/genuine-in-earlier-block@*"
      - "sequence/id-without-signature@*"
    in: [holder]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: Token Profile 1.1 §3.5.1.2
    reason: Accepts these invalid messages, which a validator could refuse. A receiver must have validated the integrity of the assertion.

  - cases: ["issuer/untrusted-bare-key@*"]
    in: [holder]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: safety
    clause: SAML 2.0 Core §2.3.3
    reason: >-
      Accepts this invalid message, which a validator could refuse. Judging the issuer by its signature is only recommended.

  - cases: ["assertion-signature/*-info-last@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: Token Profile 1.1 §3.5; SAML 2.0 Core §2.3.3
    reason: Accepts this invalid message. A relying party must verify the signature of an assertion. We know of no advisory for it.

  - cases: ["assertion-signature/*-key-after-*@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: safety
    clause: The trust that the target declares
    reason: Accepts this invalid message, which a validator could refuse. We know of no advisory for it.

  - cases: ["wrapping/body-as-*@*", "wrapping/namesake-*@*"]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: safety
    clause: The endpoint's own policy
    reason: Accepts messages that the policy rules out. We know of no advisory for them.

  - cases: ["message-signature/line-break-after-payload@*"]
    in: [holder, vouched]
    unlisted: true
    observed: accepted
    outcome: fail
    ground: specification
    clause: SOAP Message Security 1.1 §8.4
    reason: Accepts a message whose signature is not valid. We know of no advisory for it.

  - cases: ["replay/same-bytes@*", "replay/with-unsigned-header-added@*", "replay/with-value-rewrapped@*", "replay/under-another-assertion@*", "replay/within-clock-skew@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: replay
    clause: Token Profile 1.1 §4.2 and SOAP Message Security 1.1 §13.2.1 (both non-normative)
    reason: >-
      Keeps no record of signed messages. The texts only advise detection.

  - cases: ["header/unknown-block-mandatory@*", "header/unknown-block-mandatory-*@*"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: lenient
    clause: SOAP 1.1 §4.2.3; SOAP 1.2 Part 1 §2.6
    reason: Serves a secured message with a mandatory header block that it does not know. Such a message must get a fault.

  - cases: ["header/only-for-another-actor@*", "header/next-actor-*@*"]
    observed: accepted
    outcome: warn
    advice: lenient
    clause: SOAP Message Security 1.1 §5
    reason: Processes a Security header that is meant for another actor.

  - cases: ["reference/further-assertion-missing@*"]
    observed: accepted
    outcome: warn
    advice: lenient
    clause: Token Profile 1.1 §3.6
    reason: Passes over a reference in the header that leads to no assertion. The profile lists that as an error.

  - cases: ["envelope/doctype@*.soap12", "envelope/doctype-with-default-attribute@*.soap12", "envelope/second-body-last@*.soap12"]
    observed: accepted
    outcome: fail
    ground: specification
    advice: lenient
    clause: SOAP 1.2 Part 1 §2.8, §5 and §5.1
    reason: Passes over a DOCTYPE or a second Body. A malformed message must get a Sender fault.

  # Valid messages that Metro refuses.
  - cases: ["holder-of-key/direct-reference@saml20.*"]
    observed: rejected
    outcome: fail
    ground: specification
    advice: refuses
    clause: Token Profile 1.1 §3.4 and §3.4.2
    reason: Finds no key by a direct reference to a SAML 2.0 assertion. That is the recommended form, and a receiver must be able to process references in KeyInfo.

  - cases: ["message-signature/prefix-list-with-default@*", "syntax/non-ascii@*"]
    observed: rejected
    outcome: fail
    ground: specification
    advice: refuses
    clause: SOAP Message Security 1.1 §8
    reason: Computes another digest than the signer and CXF do, and answers `wsse:FailedCheck`. A receiver must be able to process a conforming signature.

  - cases: ["syntax/carriage-returns-in-base64@*"]
    in: [holder, vouched]
    observed: rejected
    outcome: fail
    ground: specification
    advice: refuses
    clause: SOAP Message Security 1.1 §8
    reason: Likewise computes another digest, though not under the symmetric binding.

  - cases: ["syntax/declarations-on-envelope@*"]
    in: [vouched]
    observed: rejected
    outcome: fail
    ground: specification
    advice: refuses
    clause: SOAP Message Security 1.1 §8 and §8.3
    reason: >-
      Computes another digest than the signer and CXF do for the assertion behind a token reference. A receiver must be able to
      process a conforming signature.

  - cases: ["reference/signed-with-and-without-transform@*"]
    in: [vouched]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: Token Profile 1.1 §3.4.3
    reason: >-
      Computes another digest than the signer and CXF do when a token reference is signed both with and without the STR-Transform.
      A sender may sign both.

  - cases: ["reference/transform-of-named-certificate@*"]
    in: [vouched]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: SOAP Message Security 1.1 §8.3
    reason: Computes another digest for a certificate that a signed reference only names. The STR-Transform says which token to build for it.

  - cases: ["syntax/indented@*"]
    in: [vouched]
    observed: rejected
    outcome: fail
    ground: specification
    advice: refuses
    clause: SOAP Message Security 1.1 §8.3; Token Profile 1.1 §3.4.3
    reason: >-
      Meets a null pointer in the STR-Transform of an indented message. A receiver must be able to apply that transform.

  - cases: ["syntax/crlf-line-ends@*"]
    in: [vouched]
    observed: rejected
    outcome: inconclusive
    clause: That of `syntax/indented`
    reason: >-
      Refuses its twin `syntax/indented` too, so the refusal shows nothing about line ends.

  - cases: ["assertion/advice@*"]
    in: [vouched]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: SAML 1.1 Core §2.3.2.2; SAML 2.0 Core §2.6.1
    reason: Finds a wrong digest in the issuer's signature when Advice holds another signed assertion. Advice may hold one, and may be ignored.

  - cases: ["header/another-for-another-actor@*", "header/later-for-another-actor@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: SOAP Message Security 1.1 §5
    reason: Processes a Security header that is meant for another actor, and refuses the token in it. A message may carry one for each actor.

  - cases: ["holder-of-key/second-of-two-keys@saml20.*", "confirmation/second-of-two@saml20.*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: Token Profile 1.1 §3.5.1.1; SAML 2.0 Core §2.4.1 and §2.4.1.3
    reason: Tries only the first key of the first confirmation. The sender may prove any key of any of them.

  - cases: ["keys/issuer-by-issuer-serial@*", "keys/issuer-certificate-with-its-names@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: XML Signature 1.1 §4.5.4
    reason: Finds no key when the issuer's signature names a trusted certificate by issuer and serial number, even if the certificate follows. A signer may name it so.

  - cases: ["holder-of-key/key-in-binary-token@*", "keys/bare-confirmation-key-and-certificate@*"]
    in: [holder]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: Token Profile 1.1 §3.5.1.2
    reason: Demands trust in the holder's certificate when the signature names that and not the assertion. The key is proved, but a receiver may pass such a signature over.

  - cases: ["keys/confirmation-key-inside-reference@*"]
    in: [holder]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: Token Profile 1.1 §3.5.1.1
    reason: Finds no key in a confirmation whose certificate stands in a SecurityTokenReference. No text prescribes the form.

  - cases: ["sender-vouches/assertion-signed-by-id@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: Token Profile 1.1 §3.5.2
    reason: Does not count an assertion as signed when the voucher's signature names it by its own ID. A receiver has to follow only token references.

  - cases: ["header/assertion-after-signature@*"]
    in: [holder]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: SOAP Message Security 1.1 §5
    reason: Finds no key in an assertion that follows the signature, though the layout is Lax. The other order is only recommended.

  # Faults.
  - cases:
      - "assertion-signature/digest-recomputed@*"
      - "assertion-signature/wrong-value@*"
      - "assertion-signature/another-key-under-trusted-certificate@*"
      - "assertion-signature/another-key-beside-trusted-certificate@*"
      - "assertion-signature/own-certificate-after-trusted-one@*"
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: Refuses an assertion whose signature value is wrong with `wsse:FailedAuthentication`. `wsse:FailedCheck` is recommended.

  - cases:
      - "sender-vouches/another-key-posing-as-voucher@*"
      - "algorithms/assertion-keyed-with-certificate@*"
      - "reference/assertion-missing@*"
      - "sequence/assertion-only-named@*"
      - "assertion-signature/*-signed-info-in-object@*"
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: Refuses with `wsse:InvalidSecurity`. `wsse:FailedCheck` is recommended for a bad signature, and `wsse:SecurityTokenUnavailable` for an absent assertion.

  - cases: ["reply/keeps-stack-trace-secret@*"]
    in: [holder]
    observed: rejected
    outcome: warn
    advice: unmasked
    clause: Token Profile 1.1 §3.6; SOAP Message Security 1.1 §12
    reason: With faults unmasked, as here and not by default, puts a stack trace in the detail. A fault should not help an attacker.
