--TEST--
Keys rotate, and each fault has its exception
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Encoders\OffloadEncoderEncrypted;
use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256Gcm;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use Aol\Offload\Exceptions\OffloadEncoderException;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$standard = new OffloadEncoderStandard();
$encoder = fn (...$arguments) => new OffloadEncoderEncryptedAes256Gcm($standard, ...$arguments);
$old = $encoder(1, [1 => 'old'])->encode('value');
$rotated = $encoder('2', [1 => 'old', 2 => 'new']);
Show::values($rotated->decode($old), substr($rotated->encode('value'), 0, 2), $rotated->decode(null));
Show::values($standard->decode(null), $standard->decode(false), $standard->decode('b:0;'));

Show::outcome(fn () => $encoder('a:b', ['a:b' => 'key']));
Show::outcome(fn () => $encoder('a', ['b' => 'key']));
Show::outcome(fn () => $encoder('a', ['a' => false]));
Show::outcome(fn () => $encoder(2, [2 => 'new'])->decode($old));
Show::outcome(fn () => $encoder(1, [1 => 'wrong'])->decode($old));
Show::outcome(fn () => $rotated->decode('N;'));
try {
    $rotated->encode(fn () => 1);
} catch (OffloadEncoderException $exception) {
    Show::values($exception->getMessage(), $exception->getPrevious()->getMessage());
}

$lenient = $encoder(1, [1 => 'old'], true);
Show::values($lenient->decode($old), $lenient->decode(serialize(['plain'])));

$custom = new class ($standard, 'x', ['x' => 'key']) extends OffloadEncoderEncrypted {
    protected function encrypt($string, $key)
    {
        return $key . strrev($string);
    }

    protected function decrypt($string, $key)
    {
        return strrev(substr($string, strlen($key)));
    }
};
Show::values($custom->encode(5), $custom->decode($custom->encode(5)));
?>
--EXPECT--
"value" "2:" null
null null false
Aol\Offload\Exceptions\OffloadConfigurationException: The encryption key id must not contain a colon
Aol\Offload\Exceptions\OffloadConfigurationException: There is no key for the encryption key id "a"
Aol\Offload\Exceptions\OffloadConfigurationException: There is no key for the encryption key id "a"
Aol\Offload\Exceptions\OffloadEncoderException: Unknown encryption key id "1"
Aol\Offload\Exceptions\OffloadEncoderException: Failed to decrypt the value with key id "1"
Aol\Offload\Exceptions\OffloadEncoderException: The value has no encryption key id
"The base encoder failed to encode the value" "Serialization of 'Closure' is not allowed"
"value" ["plain"]
"x:key;5:i" 5
