--TEST--
A file that is edited, emptied or damaged while the server runs
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"edited": 1, "live": 1, "nulled": 1}');
$fpm = new Fpm($file->ini());
$save = 'echo json_encode([LightCache::savePersistence(), LightCache::getAll()]), "\n";';
$file->write('{"edited": 2, "live": 1, "nulled": null, "typed": 2}');
echo $file->request($fpm, 'LightCache::set("live", 3);' . $save);

$file->write('');
echo $file->request($fpm, $save);
Show::values($file->flat());

$file->write($damaged = '{"edited": 4 "live": 3}');
echo $file->request($fpm, $save);
$fpm->stop();
$rescued = json_decode(file_get_contents(glob("$file->path.unsaved-*")[0]));
Show::values($file->text() === $damaged, $rescued->typed, str_contains($fpm->log(), "$file->path: it is damaged"));
?>
--EXPECT--
[true,{"edited":2,"live":3,"typed":2}]
[true,{"edited":2,"live":3,"typed":2}]
{"edited":2,"live":3,"nulled":null,"typed":2}
[false,{"edited":2,"live":3,"typed":2}]
true 2 true
