from cryptography.hazmat.primitives.asymmetric import ec
from fido2 import cose, webauthn
from fido2.utils import websafe_encode


def new_passkey():
    """What a browser sends when it has made one."""
    key, name = (
        cose.ES256.from_cryptography_key(ec.generate_private_key(ec.SECP256R1()).public_key()),
        b"passkey",
    )
    attested = webauthn.AttestedCredentialData.create(bytes(16), name, key)
    data = webauthn.AuthenticatorData.create(bytes(32), webauthn.AuthenticatorData.FLAG.AT, 0, attested)
    response = {
        "attestationObject": websafe_encode(webauthn.AttestationObject.create("none", data, {})),
        "clientDataJSON": websafe_encode(
            webauthn.CollectedClientData.create("webauthn.create", b"1", "testserver")
        ),
    }
    return {
        "id": websafe_encode(name),
        "rawId": websafe_encode(name),
        "type": "public-key",
        "response": response,
    }
