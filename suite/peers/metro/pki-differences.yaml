# What Eclipse Metro does with the theme pki, under the trust store of init --ca.
schema: 1
differences:
  - cases: ["pki/*-another-leaf@*"]
    observed: accepted
    outcome: fail
    ground: safety
    advice: roles
    clause: SAML 2.0 Core §2.3.3; SOAP Message Security 1.1 §8.4
    reason: >-
      Left to the application's validators: what each certificate of a trusted CA is trusted for.
      Whom a receiver trusts is for its policy to say, and the target names one subject for each role.

  - cases: ["pki/*-through-intermediate@*"]
    observed: rejected
    outcome: warn
    advice: refuses
    clause: SOAP Message Security 1.1 §8.4; X.509 Token Profile 1.1 §3.1.2
    reason: >-
      Builds no path through a further certificate in an assertion's signature, and takes no `X509PKIPathv1` token.
      What a receiver trusts is its policy, and that token is optional.
