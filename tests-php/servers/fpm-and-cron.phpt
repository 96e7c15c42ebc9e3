--TEST--
A script with the same php.ini neither wipes nor rolls back the server's file, whichever started first
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

foreach (['script', 'server'] as $first) {
    $file = new PersistenceFile('{"points": 10, "both": 10, "gone": 10}');
    $fpm = $first === 'server' ? new Fpm($file->ini()) : null;
    $cron = $file->start(<<<'PHP'
        echo "started\n";
        Wait::until(fn () => file_exists("$argv[1].go"), 'the server');
        LightCache::increment('both');
        LightCache::set('cron', 1, -2);
        PHP);
    $cron->waitForOutput('started');
    $fpm ??= new Fpm($file->ini());
    $file->request($fpm, <<<'PHP'
        LightCache::set('points', 20);
        LightCache::set('both', 20);
        LightCache::set('new', 20, -2);
        LightCache::removePersistence('gone');
        LightCache::savePersistence();
        PHP);
    touch("$file->path.go");
    Show::fact("$first first, the script warns", str_contains($cron->wait()->stderr, 'other values for "both"'));
    Show::fact('the file', $file->flat());

    // What the server has not saved yet prevails too.
    $file->request($fpm, 'LightCache::set("points", 30);');
    $file->run('LightCache::increment("points");');
    echo $file->request($fpm, 'LightCache::savePersistence(); echo LightCache::get("cron"), "\n";');
    Show::fact('after unsaved changes', $file->flat());

    unlink($file->path);
    $file->run('LightCache::set("cron", 2, -2);');
    $fpm->stop();
    Show::fact('after the file was lost', $file->flat());
}
?>
--EXPECT--
script first, the script warns: true
the file: {"both":20,"cron":1,"new":20,"points":20}
1
after unsaved changes: {"both":20,"cron":1,"new":20,"points":30}
after the file was lost: {"both":20,"cron":2,"new":20,"points":30}
server first, the script warns: true
the file: {"both":20,"cron":1,"new":20,"points":20}
1
after unsaved changes: {"both":20,"cron":1,"new":20,"points":30}
after the file was lost: {"both":20,"cron":2,"new":20,"points":30}
