--TEST--
A key stays out of traces when a cipher's calls overlap in Fibers
--INI--
zend.exception_ignore_args=0
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$encoder = new class (new OffloadEncoderStandard(), 'id', ['id' => 'hunter2']) extends OffloadEncoderEncryptedAes256 {
    protected function encrypt($string, $key)
    {
        Fiber::suspend();
        throw new LogicException();
    }
};
$encode = function () use ($encoder) {
    try {
        $encoder->encode(1);
    } catch (Exception $exception) {
        Show::fact('the key shows', str_contains(print_r($exception, true), 'hunter2'));
    }
};
$fibers = [new Fiber($encode), new Fiber($encode)];
array_map(fn (Fiber $fiber) => $fiber->start(), $fibers);
array_map(fn (Fiber $fiber) => $fiber->resume(), $fibers);
Show::fact('other traces keep their arguments', (fn ($argument) => new Exception())('kept')->getTrace()[0]['args']);
?>
--EXPECT--
the key shows: false
the key shows: false
other traces keep their arguments: ["kept"]
