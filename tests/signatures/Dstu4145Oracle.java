import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.Random;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ua.DSTU4145NamedCurves;
import org.bouncycastle.asn1.ua.DSTU4145PointEncoder;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.DSTU7564Digest;
import org.bouncycastle.crypto.digests.GOST3411Digest;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ParametersWithRandom;
import org.bouncycastle.crypto.signers.DSTU4145Signer;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.util.encoders.Hex;

/** Given a seed, a count, an s-box and curves, prints what BouncyCastle makes of random keys and messages. */
public class Dstu4145Oracle {
    public static void main(String[] arguments) throws Exception {
        Random random = new Random(Long.parseLong(arguments[0]));
        SecureRandom seeded = SecureRandom.getInstance("SHA1PRNG");
        seeded.setSeed(random.nextLong());
        byte[] sbox = Hex.decode(arguments[2].replaceAll("(.)", "0$1"));
        for (int turn = 0; turn < Integer.parseInt(arguments[1]); turn++) {
            String name = arguments[3 + turn / 4 % (arguments.length - 3)];
            ECDomainParameters curve = DSTU4145NamedCurves.getByOID(new ASN1ObjectIdentifier(name));
            BigInteger secret = new BigInteger(curve.getN().bitLength() - 1, random);
            ECPoint key = curve.getG().multiply(secret).negate().normalize();
            byte[] message = new byte[random.nextInt(700)];
            random.nextBytes(message);
            int bits = 128 * (turn % 4 + 1);
            Digest hash = bits == 128 ? new GOST3411Digest(sbox) : new DSTU7564Digest(bits);
            byte[] digest = new byte[hash.getDigestSize()];
            hash.update(message, 0, message.length);
            hash.doFinal(digest, 0);
            DSTU4145Signer signer = new DSTU4145Signer();
            signer.init(true, new ParametersWithRandom(new ECPrivateKeyParameters(secret, curve), seeded));
            BigInteger[] signature = signer.generateSignature(digest);
            System.out.println(String.join(",", name, bits == 128 ? "GOST 34.311" : "Kupyna-" + bits,
                Hex.toHexString(message), Hex.toHexString(digest), Hex.toHexString(DSTU4145PointEncoder.encodePoint(key)),
                key.getAffineXCoord().toString(), key.getAffineYCoord().toString(),
                signature[0].toString(16), signature[1].toString(16)));
        }
    }
}
