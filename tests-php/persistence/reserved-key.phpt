--TEST--
The file's own key cannot be marked, but is saved with a deadline
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
echo $file->run(<<<'PHP'
    Show::fact('marked', LightCache::set('__zm_cache__', 1, -2));
    Show::fact('reason', LightCache::$last_error);
    Show::fact('set with a deadline', LightCache::set('__zm_cache__', 'expiring', 1000));
    PHP);
Show::fact('marked keys in the file', $file->flat());
echo $file->run('Show::fact("after a restart", LightCache::get("__zm_cache__"));');
?>
--EXPECT--
marked: false
reason: "the key __zm_cache__ cannot be persistent: the file uses that name"
set with a deadline: true
zm_cache: a write to LightCache was refused: the key __zm_cache__ cannot be persistent: the file uses that name
marked keys in the file: []
after a restart: "expiring"
