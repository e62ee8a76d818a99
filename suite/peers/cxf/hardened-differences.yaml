# What is left of the differences in the hardened set-ups of Apache CXF.
schema: 1
differences:
  - cases: ["holder-of-key/second-of-two-keys@*", "confirmation/second-of-two@*", "transport/holder-of-second-key@*"]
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

  - cases: ["keys/bare-confirmation-key-and-certificate@*"]
    observed: rejected
    outcome: warn
    advice: confirmation-forms
    clause: Token Profile 1.1 §3.5.1.2
    reason: >-
      Does not match a certificate with a bare confirmation key. The key is proved, but a receiver may choose which signatures it processes.

  - cases: ["header/for-the-ultimate-receiver@*"]
    observed: rejected
    outcome: warn
    advice: ultimate-receiver
    clause: SOAP 1.2 Part 1 §5.2.2
    reason: >-
      Passes over a Security header that names the role `ultimateReceiver`. That means the same as naming none.

  - cases: ["keys/bare-confirmation-key@*"]
    in: [hardened]
    observed: rejected
    outcome: warn
    advice: policy-alternatives
    clause: Token Profile 1.1 §3.5.1.1
    reason: >-
      Demands a certificate of the holder, though only the policy's other alternative has an X.509 token.
