--TEST--
The CBC form is that of openssl_encrypt(), both ways
--EXTENSIONS--
openssl
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

foreach (['k', str_repeat('k', 32), random_bytes(50)] as $key) {
    $encoder = new OffloadEncoderEncryptedAes256(new OffloadEncoderStandard(), 'id', ['id' => $key]);
    $agreed = 0;
    foreach (range(0, 39) as $length) {
        $value = str_repeat(':', $length);
        [$id, $ours] = explode(':', $encoder->encode($value), 2);
        $opened = openssl_decrypt(substr($ours, 16), 'aes-256-cbc', $key, OPENSSL_RAW_DATA, substr($ours, 0, 16));
        $iv = random_bytes(16);
        $theirs = "id:$iv" . openssl_encrypt(serialize($value), 'aes-256-cbc', $key, OPENSSL_RAW_DATA, $iv);
        $agreed += (int) ($id === 'id' && $opened === serialize($value) && $encoder->decode($theirs) === $value);
    }
    Show::fact('a key of ' . strlen($key) . ' bytes: agreed, IV repeats', [$agreed, $encoder->encode(1) === $encoder->encode(1)]);
}
foreach (['id:', 'id:' . str_repeat('x', 16), 'id:' . str_repeat('x', 33)] as $damaged) {
    Show::attempt('damaged, ' . strlen($damaged) . ' bytes', fn () => $encoder->decode($damaged));
}
?>
--EXPECT--
a key of 1 bytes: agreed, IV repeats: [40,false]
a key of 32 bytes: agreed, IV repeats: [40,false]
a key of 50 bytes: agreed, IV repeats: [40,false]
damaged, 3 bytes: Aol\Offload\Exceptions\OffloadEncoderException: Failed to decrypt the value with key id "id"
damaged, 19 bytes: Aol\Offload\Exceptions\OffloadEncoderException: Failed to decrypt the value with key id "id"
damaged, 36 bytes: Aol\Offload\Exceptions\OffloadEncoderException: Failed to decrypt the value with key id "id"
