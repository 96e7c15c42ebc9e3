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
    Show::fact('saved while damaged', LightCache::savePersistence());
    Show::fact('Status has the reason', Status::get()['last_save_error'] === LightCache::$last_error);
    echo LightCache::$last_error, "\n";
    file_put_contents($argv[1], '{"points": 500}');
    Show::fact('first save after the repair', LightCache::savePersistence());
    Show::fact('reason', LightCache::$last_error);
    Show::fact('entries', LightCache::getAll());
    Show::fact('second save', LightCache::savePersistence());
    Show::fact('error in Status', Status::get()['last_save_error']);
    PHP);
Show::fact('in the file', $file->flat());
Show::fact('points in the other file', json_decode(file_get_contents(glob("$file->path.unsaved-*")[0]), true)['points']);
?>
--EXPECTF--
Warning: loading DIR/_cache.json: it is damaged: line 1: trailing comma
saved while damaged: false
Status has the reason: true
saving DIR/_cache.json: it is damaged: line 1: trailing comma; the table is in _cache.json.unsaved-%d instead
first save after the repair: false
reason: "saving DIR/_cache.json: someone else has saved other values for \"points\", which replace this table's"
entries: {"new":2,"points":500}
second save: true
error in Status: null
in the file: {"new":2,"points":500}
points in the other file: 1
