--TEST--
memory_limit inside any callback ends the request cleanly
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind("memory_limit needs PHP's own allocator");
?>
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$script = <<<'PHP'
    use Aol\Offload\{OffloadManager, Deferred\OffloadDeferred, Encoders};
    function exhaust() { for ($all = []; count($all) < 100_000;) { $all[] = str_repeat('x', 1000 + count($all) % 2); } return $all; }
    class Heavy { function __serialize() { exhaust(); } }
    class Cipher extends Encoders\OffloadEncoderEncryptedAes256 { protected function encrypt($string, $key) { exhaust(); } }
    $manager = new OffloadManager();
    $encrypt = fn ($class) => $manager->getCache()->setEncoder(new $class(new Encoders\OffloadEncoderStandard(), 1, [1 => 'key']));
    // Raising the limit takes memory too, and the callback may have left none.
    $reserve = str_repeat('x', 256 << 10);
    register_shutdown_function(function () use (&$reserve) {
        $reserve = null;
        ini_set('memory_limit', '-1');
        echo (new OffloadManager())->fetch('k', fn () => 'next', ['background_timeout' => 3600])->getData();
    });
    PHP;
$endings = [
    'a task' => '$manager->queue("k", "exhaust"); $manager->drain();',
    'a waiter' => '$manager->fetch("k", fn () => new OffloadDeferred("exhaust"))->getData();',
    'a hook' => '$manager->fetch("k", fn () => new Heavy());',
    'a cipher' => '$encrypt(Cipher::class); $manager->fetch("k", fn () => 1);',
    'encryption' => '$encrypt(Encoders\OffloadEncoderEncryptedAes256Gcm::class); $manager->fetch("k", fn () => str_repeat("x", 5 << 20));',
    'the queue' => 'for ($i = 0; $i < 100_000; $i++) { $manager->queue("k$i", fn () => 1); }',
];
foreach ($endings as $place => $ending) {
    $outcome = Php::run($script . $ending, ['memory_limit' => '16M']);
    Show::fact($place, [$outcome->status, substr_count($outcome->stdout, 'Fatal error: Allowed memory'), substr($outcome->stdout, -4)]);
}
?>
--EXPECT--
a task: [255,1,"next"]
a waiter: [255,1,"next"]
a hook: [255,1,"next"]
a cipher: [255,1,"next"]
encryption: [255,1,"next"]
the queue: [255,1,"next"]
