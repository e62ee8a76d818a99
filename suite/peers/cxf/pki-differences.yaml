# What Apache CXF does with the theme pki, under the trust store of init --ca.
schema: 1
differences:
  - cases: ["pki/*-another-leaf@*"]
    in: [interceptor, streaming]
    observed: accepted
    outcome: fail
    ground: safety
    advice: any-leaf
    clause: SAML 2.0 Core §2.3.3; SOAP Message Security 1.1 §8.4
    reason: >-
      Without `security.subject.cert.constraints`, lets every certificate of a trusted CA issue and vouch.
      Whom a receiver trusts is for its policy to say, and the target names one subject for each.

  - cases: ["pki/issuer-through-intermediate@*"]
    observed: rejected
    outcome: warn
    advice: paths
    clause: SOAP Message Security 1.1 §8.4
    reason: Builds no path through a further certificate in an assertion's signature. What a receiver trusts is its policy.

  - cases: ["pki/voucher-through-intermediate@*"]
    in: [streaming]
    observed: rejected
    outcome: warn
    advice: paths
    clause: X.509 Token Profile 1.1 §3.1.2
    reason: Finds its policy unmet by an `X509PKIPathv1` token. That token is optional.

  - cases: ["pki/voucher-through-intermediate@*"]
    in: [constrained]
    observed: rejected
    outcome: warn
    advice: paths
    clause: SOAP Message Security 1.1 §8.4
    reason: Wants a revocation list of the intermediate CA too, which has none. What a receiver trusts is its policy.
