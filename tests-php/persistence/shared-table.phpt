--TEST--
Attaching by shm_path does not load the file over live data
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"changed": 1, "gone": 2}');
$ini = ['zm_cache.shm_path' => TempDir::create() . '/table'];
$file->start(<<<'PHP'
    LightCache::set('changed', 10);
    LightCache::unset('gone');
    posix_kill(getmypid(), SIGKILL);
    PHP, $ini)->wait();
Show::fact('in the file after a kill', $file->flat());
echo $file->run('Show::fact("entries of the next script", LightCache::getAll());', $ini);
Show::fact('in the file after it', $file->flat());

unlink($ini['zm_cache.shm_path']);
$scripts = array_map(fn () => $file->start('LightCache::increment("changed");', $ini), range(1, 8));
array_map(fn ($script) => print $script->wait()->output(), $scripts);
Show::fact('in the file after eight at once', $file->flat());
?>
--EXPECT--
in the file after a kill: {"changed":1,"gone":2}
entries of the next script: {"changed":10}
in the file after it: {"changed":10,"gone":null}
in the file after eight at once: {"changed":18,"gone":null}
