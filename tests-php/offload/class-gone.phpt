--TEST--
An entry whose class is gone is a miss, encrypted or not
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Encoders\OffloadEncoderEncryptedAes256Gcm;
use Aol\Offload\Encoders\OffloadEncoderStandard;
use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$standard = new OffloadEncoderStandard();
foreach (['plain' => $standard, 'encrypted' => new OffloadEncoderEncryptedAes256Gcm($standard, 'id', ['id' => 'secret'])] as $key => $encoder) {
    $manager = new OffloadManager();
    $manager->getCache()->setEncoder($encoder);
    $isStored = (new Fork(fn () => $manager->getCache()->set($key, eval('class Gone {} return new Gone();'), 60, 0)))->result();
    $whereItExists = (new Fork(fn () => eval('class Gone {}') ?? get_debug_type($manager->getCache()->get($key)->getData())))->result();
    Show::fact("$key, with the class", [$isStored, $whereItExists]);
    Show::fact("$key, without", $manager->fetchCached($key, 60, fn () => 'computed')->getData());
}
?>
--EXPECT--
plain, with the class: [true,"Gone"]
plain, without: "computed"
encrypted, with the class: [true,"Gone"]
encrypted, without: "computed"
