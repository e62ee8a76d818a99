# What Apache CXF adds to differences.yaml under the ports of bindings.wsdl.
schema: 1
differences:
  - cases: ["replay/same-bytes@*", "replay/with-unsigned-header-added@*", "replay/with-value-rewrapped@*"]
    in: [conversation]
    observed: accepted
    outcome: fail
    ground: safety
    advice: replayed-context
    clause: Token Profile 1.1 §4.2 and SOAP Message Security 1.1 §13.2.1 (both non-normative)
    reason: Issues a second context for a replayed request, though its cache of Timestamps is on. The texts only advise detection.

  - cases: ["issuer/voucher-issues@*"]
    in: [encryption]
    observed: accepted
    outcome: fail
    ground: safety
    advice: who-issues
    clause: SAML 2.0 Core §2.3.3
    reason: Lets any certificate in its one trust store sign assertions. Judging the issuer by its signature is only recommended.

  - cases: ["binding/client-issues@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: who-issues
    clause: SAML 2.0 Core §2.3.3
    reason: Likewise lets a client's certificate sign assertions, since it lies in the same store.

  - cases: ["binding/certificate-unprotected@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: protect-tokens
    clause: The policy's `sp:ProtectTokens`
    reason: Does not check that a signature covers its own token. The policy demands it, though no text that we hold does.

  - cases: ["issuer/trusted-key-under-another-name@saml20.*", "issuer/name-*@saml20.*", "assertion/no-issuer@saml20.*"]
    observed: accepted
    outcome: warn
    advice: assertion-rules
    clause: SAML 2.0 Core §2.3.3
    reason: As in `policy`, does not compare the issuer's name with the signing key. A receiver should use the signature to judge who the issuer is.

  - cases: ["wrapping/id-repeated-later@*"]
    in: [client-signature, symmetric-proof, encryption, symmetric, conversation]
    observed: accepted
    outcome: warn
    advice: envelope
    clause: SOAP Message Security 1.1 §4 and §13.2.7 (non-normative)
    reason: As in `policy`, does not notice that an unsigned header block repeats the Timestamp's ID.

  - cases: ["confirmation/two-methods@saml11.*"]
    observed: rejected
    outcome: warn
    advice: confirmation-forms
    clause: SAML 1.1 Core §2.4.2.3
    reason: As in `policy`, does not take the confirmation key for the holder's when sender-vouches is listed first. A confirmation may list several methods.

  - cases: ["keys/confirmation-key-inside-reference@*"]
    observed: rejected
    outcome: warn
    advice: confirmation-forms
    clause: Token Profile 1.1 §3.5.1.1
    reason: As in `policy`, does not read a confirmation's certificate inside a SecurityTokenReference.

  - cases: ["sequence/valid-after-spoilt-copy@*"]
    in: [client-signature, symmetric-proof, encryption, symmetric, conversation]
    observed: rejected
    outcome: warn
    advice: replay-cache
    clause: SOAP Message Security 1.1 §13.2.1 (non-normative)
    reason: As in `policy`, takes a valid message for a replay after an invalid copy of it.

  - cases: ["replay/one-time-assertion-twice@saml20.*"]
    in: [client-signature, symmetric-proof, conversation]
    observed: accepted
    outcome: warn
    advice: issued-one-time
    clause: SAML 2.0 Core §2.5.1.5
    reason: >-
      Does not enforce OneTimeUse where the policy has an `IssuedToken` in place of a `SamlToken`, though that cache is on.
      A relying party should remember the assertions that it has used.

  - cases: ["reference/assertion-missing@*", "sequence/assertion-only-named@*"]
    in: [no-timestamp, symmetric-proof, conversation]
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: As in `policy`, refuses a reference to an absent assertion with Client or Sender. `wsse:SecurityTokenUnavailable` is recommended.

  - cases: ["assertion/undeclared-version@*"]
    observed: rejected
    outcome: warn
    advice: fault-codes
    clause: Token Profile 1.1 §3.6
    reason: Refuses the other SAML version with SOAP's own Server or Receiver code. `wsse:UnsupportedSecurityToken` is recommended.
