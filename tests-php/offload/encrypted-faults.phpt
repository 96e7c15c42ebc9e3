--TEST--
Each fault of an encrypting encoder has its exception
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256Gcm;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use Aol\Offload\Exceptions\OffloadEncoderException;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$standard = new OffloadEncoderStandard();
$encoder = fn (...$arguments) => new OffloadEncoderEncryptedAes256Gcm($standard, ...$arguments);
$old = $encoder(1, [1 => 'old'])->encode('value');

Show::attempt('a colon in the id', fn () => $encoder('a:b', ['a:b' => 'key']));
Show::attempt('no key', fn () => $encoder('a', ['b' => 'key']));
Show::attempt('false for a key', fn () => $encoder('a', ['a' => false]));
Show::attempt('a key that is gone', fn () => $encoder(2, [2 => 'new'])->decode($old));
Show::attempt('a wrong key', fn () => $encoder(1, [1 => 'wrong'])->decode($old));
Show::attempt('not encrypted', fn () => $encoder(1, [1 => 'old'])->decode('N;'));
try {
    $encoder(1, [1 => 'old'])->encode(fn () => 1);
} catch (OffloadEncoderException $exception) {
    Show::fact('a Closure', [$exception->getMessage(), $exception->getPrevious()->getMessage()]);
}
?>
--EXPECT--
a colon in the id: Aol\Offload\Exceptions\OffloadConfigurationException: The encryption key id must not contain a colon
no key: Aol\Offload\Exceptions\OffloadConfigurationException: There is no key for the encryption key id "a"
false for a key: Aol\Offload\Exceptions\OffloadConfigurationException: There is no key for the encryption key id "a"
a key that is gone: Aol\Offload\Exceptions\OffloadEncoderException: Unknown encryption key id "1"
a wrong key: Aol\Offload\Exceptions\OffloadEncoderException: Failed to decrypt the value with key id "1"
not encrypted: Aol\Offload\Exceptions\OffloadEncoderException: The value has no encryption key id
a Closure: ["The base encoder failed to encode the value","Serialization of 'Closure' is not allowed"]
