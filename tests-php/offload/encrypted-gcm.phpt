--TEST--
The GCM form is as documented and stays readable; tampered data never reaches the base encoder
--EXTENSIONS--
openssl
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256Gcm;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use Aol\Offload\Exceptions\OffloadEncoderException;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$base = new class extends OffloadEncoderStandard {
    public $decoded = 0;

    public function decode($string)
    {
        $this->decoded++;
        return parent::decode($string);
    }
};
$key = 'a secret of any length';
$encoder = new OffloadEncoderEncryptedAes256Gcm($base, 'v1', ['v1' => $key, 'v0' => 'another']);
Show::fact('a released envelope', $encoder->decode(base64_decode('djE6AdkVBn1c9QdSa1zAIQn41D4z4mtlskJzU/J2ebhIEvR3lIc8LoyMjl5dDNqSsnEnpbvJ3A+P1/lHKpvLPBo+06i6h4dtYXu+v4nshdEPFUbU0AE=')));

$envelope = $encoder->encode('value');
[$head, $body, $tag] = [substr($envelope, 3, 29), substr($envelope, 32, -16), substr($envelope, -16)];
$derived = hash_hkdf('sha256', $key, 32, 'zm_cache offload aes-256-gcm', substr($head, 1, 16));
Show::fact('id and version', substr($envelope, 0, 4));
Show::fact('opened by OpenSSL', openssl_decrypt($body, 'aes-256-gcm', $derived, OPENSSL_RAW_DATA, substr($head, 17), $tag, $head));

$forgeries = ["{$envelope}x"];
for ($at = 0; $at < strlen($envelope); $at++) {
    array_push($forgeries, substr($envelope, 0, $at), substr_replace($envelope, $envelope[$at] ^ "\1", $at, 1));
}
$refused = 0;
foreach ($forgeries as $forgery) {
    try {
        $encoder->decode($forgery);
    } catch (OffloadEncoderException) {
        $refused++;
    }
}
Show::fact('all forgeries refused', $refused === count($forgeries));
Show::fact('values that reached the base encoder', $base->decoded);
?>
--EXPECT--
a released envelope: ["kept",1800000000]
id and version: "v1:\u0001"
opened by OpenSSL: "s:5:\"value\";"
all forgeries refused: true
values that reached the base encoder: 1
