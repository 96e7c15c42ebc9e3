--TEST--
While the file is damaged the table goes to another, and the mended file is taken in
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"points": 500,}');
echo $file->run(<<<'PHP'
    LightCache::increment('points', 1, -2);
    LightCache::set('new', 2, -2);
    Show::values(LightCache::savePersistence(), Status::get()['last_save_error'] === LightCache::$last_error);
    echo LightCache::$last_error, "\n";
    file_put_contents($argv[1], '{"points": 500}');
    Show::values(LightCache::savePersistence(), LightCache::$last_error, LightCache::getAll());
    Show::values(LightCache::savePersistence(), Status::get()['last_save_error']);
    PHP);
Show::values($file->flat(), json_decode(file_get_contents(glob("$file->path.unsaved-*")[0]), true)['points']);
?>
--EXPECTF--
Warning: loading DIR/_cache.json: it is damaged: line 1: trailing comma
false true
saving DIR/_cache.json: it is damaged: line 1: trailing comma; the table is in _cache.json.unsaved-%d instead
false "saving DIR/_cache.json: someone else has saved other values for \"points\", which replace this table's" {"new":2,"points":500}
true null
{"new":2,"points":500} 1
