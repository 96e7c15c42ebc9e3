--TEST--
Keys appear in no dump, trace or message
--INI--
zend.exception_ignore_args=0
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256;
use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256Gcm;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$standard = new OffloadEncoderStandard();
$keys = ['id' => 'hunter2'];
$encoder = new OffloadEncoderEncryptedAes256($standard, 'id', $keys);
$failing = new class ($standard, 'id', $keys) extends OffloadEncoderEncryptedAes256 {
    protected function encrypt($string, $key)
    {
        throw new LogicException();
    }
};

ob_start();
var_dump($encoder, (array) $encoder);
debug_zval_dump($encoder);
print_r($encoder);
var_export($encoder);
$calls = [
    fn () => serialize($encoder),
    fn () => $encoder->decode('id:damaged'),
    fn () => $failing->encode(1),
    fn () => new OffloadEncoderEncryptedAes256($standard, 'other', $keys),
    fn () => new OffloadEncoderEncryptedAes256Gcm($standard, 'a:b', keys: $keys),
];
foreach ($calls as $call) {
    try {
        $call();
    } catch (Exception $exception) {
        print_r($exception);
        echo "THROWN $exception";
    }
}
$output = ob_get_clean();
Show::fact('exceptions', substr_count($output, 'THROWN'));
Show::fact('the key shows', str_contains($output, 'hunter2'));
Show::fact('other traces keep their arguments', (fn ($argument) => new Exception())('kept')->getTrace()[0]['args']);
?>
--EXPECT--
exceptions: 5
the key shows: false
other traces keep their arguments: ["kept"]
