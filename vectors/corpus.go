package vectors

import "slices"

// corpus lists the themes in the order of a run. A twin comes before the vectors that build on it.
func corpus() []vector {
	themes := slices.Concat(
		holderOfKeyVectors, senderVouchesVectors, bearerVectors,
		assertionSignatureVectors, messageSignatureVectors, issuerVectors,
		conditionVectors, confirmationVectors, assertionVectors, referenceVectors,
		algorithmVectors, keyVectors, ecdsaVectors, secretVectors, bodyWrappingVectors, assertionWrappingVectors, timestampVectors, replayVectors,
		headerVectors, envelopeVectors, syntaxVectors, namespaceVectors, draft03Vectors, documentFormVectors,
		encryptionVectors, remoteVectors, transportVectors, replyVectors, interopVectors, bindingVectors,
		assertionSequences, proofSequences, httpVectors,
		draft03Mechanisms, draft03Examples,
	)
	return slices.Concat(themes, usualFormVectors, encryptionFormVectors, exposedSecretVectors, partialBindingVectors, nearNameVectors(), nearByteVectors(), nearValueVectors,
		decoyVectors(), furtherAssertionVectors(), variantVectors(themes, mirrors), variantVectors(themes, lookups), behindSoundVectors(themes), pkiVectors)
}
