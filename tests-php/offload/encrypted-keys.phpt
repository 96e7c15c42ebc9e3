--TEST--
Values from before a change of keys, or from before the encryption, still decode
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256Gcm;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$standard = new OffloadEncoderStandard();
$encoder = fn (...$arguments) => new OffloadEncoderEncryptedAes256Gcm($standard, ...$arguments);
$old = $encoder(1, [1 => 'old'])->encode('value');

$rotated = $encoder('2', [1 => 'old', 2 => 'new']);
Show::fact('an old value', $rotated->decode($old));
Show::fact('a new value begins with', substr($rotated->encode('value'), 0, 2));
Show::fact('no value', [$rotated->decode(null), $standard->decode(null), $standard->decode(false)]);
Show::fact('a stored false', $standard->decode('b:0;'));

$lenient = $encoder(1, [1 => 'old'], true);
Show::fact('lenient, encrypted and plain', [$lenient->decode($old), $lenient->decode(serialize(['plain']))]);
?>
--EXPECT--
an old value: "value"
a new value begins with: "2:"
no value: [null,null,null]
a stored false: false
lenient, encrypted and plain: ["value",["plain"]]
