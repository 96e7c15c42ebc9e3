--TEST--
Threads of one process count exactly, and SpinLock keeps them apart
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessThreadSafe();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$apache = new Apache(Php::opcache(), processes: 1, threads: 4);
$url = $apache->page($apache->requiring('Steps') . <<<'PHP'
    use ZM\Store\{LightCache, Lock\SpinLock};
    Steps::meet('start', 4);
    for ($i = 0; $i < 5000; $i++) {
        LightCache::increment('atomic');
    }
    for ($i = 0; $i < 100; $i++) {
        SpinLock::transaction('lock', function () {
            $before = LightCache::get('locked');
            usleep(100);
            LightCache::set('locked', $before + 1);
        });
    }
    echo readlink('/proc/thread-self');
    PHP);
$threads = Fork::map(4, fn () => file_get_contents($url));
Show::fact('processes and threads', count(array_unique(array_map(intval(...), $threads))), count(array_unique($threads)));
echo 'counts: ';
readfile($apache->page('echo json_encode(array_map(ZM\Store\LightCache::get(...), ["atomic", "locked"])), "\n";'));
Show::fact('exit status and faults', $apache->stop(), $apache->faults());
?>
--EXPECT--
processes and threads: 1 4
counts: [20000,400]
exit status and faults: 0 []
