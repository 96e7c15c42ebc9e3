--TEST--
A thread that ends gives back its slot, its locks and its buffers, whether or not PHP is told
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessThreadSafe();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\ForeignCode;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$library = TempDir::create() . '/threads.so';
$compile = 'cc -shared -fPIC -D_GNU_SOURCE $(' . PHP_BINDIR . '/php-config --includes) -o "$0" "$1"';
(new Process(['sh', '-c', $compile, $library, __DIR__ . '/../support/threads.c']))->wait()->output();

echo Php::run(<<<'PHP'
    use ZM\Store\{LightCache, Lock\SpinLock};
    $threads = FFI::cdef('void run_in_thread(const char *code, bool tell_php); size_t allocated(void);', $argv[1]);
    LightCache::set('rows', range(1, 2000));
    $work = 'use ZM\Store\{LightCache, Lock\SpinLock};
        for ($i = 0; $i < 1100; $i++) { $rows = LightCache::get("rows"); }
        LightCache::set("rows", $rows) && SpinLock::tryLock("lock") && LightCache::increment("threads");';
    foreach (['PHP is told' => true, 'PHP is not told' => false] as $name => $tellsPhp) {
        LightCache::set('threads', 0);
        // More than there are slots.
        for ($i = 0; $i < 100; $i++) {
            $i === 20 && $before = $threads->allocated();
            $threads->run_in_thread($work, $tellsPhp);
        }
        // A thread's buffers are well over 100 KiB.
        echo "$name: ", json_encode([LightCache::get('threads'), ($threads->allocated() - $before) / 80 < 10_000]), "\n";
    }
    PHP, ForeignCode::SETTINGS + ['zm_cache.memory' => '2M'], [$library])->output();
?>
--EXPECT--
PHP is told: [100,true]
PHP is not told: [100,true]
